#include "solver/checker/lone_train.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;
using rail::Seconds;

// Rule 1.
std::optional<std::string> FaultOfShape(const Facts& facts, rail::TrainIndex train,
                                        const rail::ScheduledTrain* run) {
  const int due = facts.MovementsToRun(train);
  if (run != nullptr && !run->on_unknown_track.empty() &&
      (!std::ranges::is_sorted(run->on_unknown_track) || run->on_unknown_track.front() < 0 ||
       run->on_unknown_track.back() >= std::ssize(run->tracks))) {
    return "its movements on unknown tracks are not among those that it runs, in order";
  }
  if (run != nullptr && run->stranded) {
    const auto count = static_cast<int>(run->tracks.size());
    if (count == 0 || count > due || std::ssize(run->times) != count + 1) {
      return fmt::format("it is stranded, but not in one of its {} movements", due);
    }
    if (!facts.has_reports()) return "it is stranded, but no train is reported";
    if (facts.MayHaveHappened(train, *run, count - 1) && !facts.HasHappened(train, *run, count)) {
      return std::nullopt;
    }
    return "it is stranded in a segment in which it is not";
  }
  if (due == 0) {
    if (run != nullptr && run->times.empty() && run->tracks.empty()) return std::nullopt;
    return "it is cancelled, so it needs empty times and tracks";
  }
  if (run != nullptr && std::ssize(run->times) == due + 1 && std::ssize(run->tracks) == due) {
    return std::nullopt;
  }
  return fmt::format("its {} movements need {} times and {} tracks", due, due + 1, due);
}

class MovementCheck {
 public:
  MovementCheck(const Facts& facts, rail::Visit visit, const rail::ScheduledTrain& run,
                std::vector<Breach>& breaches)
      : facts_(facts),
        train_(visit.train),
        i_(visit.movement),
        run_(run),
        movement_(facts.timetable()->trains[train_].movements[i_]),
        segment_(facts.timetable()->segments[movement_.segment]),
        start_(run.times[i_]),
        end_(run.times[i_ + 1]),
        breaches_(breaches) {}

  // Rules 2 and 3. `alone` is the soonest that the train could have got here from its last report,
  // and becomes the same for the movement's end.
  void CheckTimes(Seconds& alone) {
    const bool reported = facts_.HasReport(train_);
    // From its first report on, a train's usual times yield to how it is seen to run.
    const auto is_early = [&](Seconds time, Seconds timetabled, const rail::Movement& movement) {
      return reported ? time < timetabled && !movement.may_end_early && time > facts_.now()
                      : time < timetabled + std::min<Seconds>(movement.usual_delay, 0);
    };
    const rail::Movement& before =
        facts_.timetable()->trains[train_].movements[std::max(i_ - 1, 0)];
    const Seconds soonest = i_ + 1 < facts_.MovesKnown(train_) ? start_ : SoonestEnd(alone);
    if (is_early(start_, movement_.start, before) || is_early(end_, movement_.end, movement_) ||
        (!reported && end_ < movement_.usual_end())) {
      Report(2, fmt::format("{} to {} is earlier than the timetabled {} to {}",
                            FormatClockTime(start_), FormatClockTime(end_),
                            FormatClockTime(movement_.start), FormatClockTime(movement_.end)));
    } else if (end_ < soonest) {
      Report(3, fmt::format("it ends at {}, but cannot end before {}", FormatClockTime(end_),
                            FormatClockTime(soonest)));
    }
  }

  // Rule 18.
  void CheckUnknownTrack() {
    if (!std::ranges::binary_search(run_.on_unknown_track, i_)) return;
    const bool is_seen_there =
        facts_.timetable()->reporting && facts_.MayHaveHappened(train_, run_, i_);
    if (facts_.HasReport(train_) && (segment_.tracks_assumed || is_seen_there)) return;
    Report(18, "it is on a track that the timetable does not have, and no report calls for one");
  }

  // Rule 4, or 9 for a reported track.
  void CheckTrack() {
    const rail::TrackIndex track = run_.tracks[i_];
    const rail::TrackIndex reported = facts_.ReportedTrack(train_, i_);
    if (track < 0 || track >= std::ssize(segment_.tracks)) {
      Report(4, fmt::format("it is on none of the {} tracks", segment_.tracks.size()));
      return;
    }
    const std::string& id = segment_.tracks[track].id;
    if (reported != rail::kAnyTrack) {
      if (track == reported) return;
      Report(9, fmt::format("it is on track {}, but is reported on track {}", id,
                            segment_.tracks[reported].id));
    } else if (!segment_.tracks[track].Admits(facts_.timetable()->trains[train_].DirectionIn(i_))) {
      Report(4, fmt::format("track {} is for the other direction", id));
    } else if ((movement_.allowed >> track & 1U) == 0) {
      Report(4, fmt::format("it is not allowed on track {}", id));
    }
  }

  // Rule 9. The move is this movement's start or its end.
  void CheckReport(int move) {
    const std::optional<Seconds> reported = facts_.ReportedTime(train_, move);
    if (!reported || *reported == run_.times[move]) return;
    Report(9, fmt::format("it {} at {}, but is reported to have done so at {}",
                          move == i_ ? "enters" : "leaves", FormatClockTime(run_.times[move]),
                          FormatClockTime(*reported)));
  }

  // Rule 11.
  void CheckSpeed() {
    const Facts::ByEnd& restrictions = facts_.RestrictionsIn(movement_.segment);
    if (restrictions.empty() || facts_.MayHaveHappened(train_, run_, i_ + 1)) return;
    for (auto item = restrictions.upper_bound(start_); item != restrictions.end(); ++item) {
      const auto& restriction = *item->second->as<rail::SpeedRestriction>();
      const Seconds slow = facts_.SlowDuration(train_, i_, *item->second);
      if (end_ <= restriction.from || end_ - start_ >= slow) continue;
      Report(11, fmt::format("it takes {}, but the speed restriction from {} to {} makes that {}",
                             rail::FormatDuration(end_ - start_), FormatClockTime(restriction.from),
                             FormatClockTime(restriction.until), rail::FormatDuration(slow)));
      return;
    }
  }

 private:
  // The forecast of a train with a report may be rounded at both ends of a movement. That never
  // adds up along its way, and never halves a running time.
  Seconds SoonestEnd(Seconds& alone) const {
    const Seconds exact = facts_.SoonestEnd(train_, i_, start_);
    const auto& reporting = facts_.timetable()->reporting;
    if (!reporting || !facts_.HasReport(train_)) return exact;
    alone = facts_.SoonestEnd(train_, i_, i_ + 1 == facts_.MovesKnown(train_) ? start_ : alone);
    if (facts_.IsHindered(train_)) return exact;
    const bool runs = segment_.kind == rail::SegmentKind::kConnection;
    return std::max(std::max(exact, alone) - 2 * reporting->rounding,
                    start_ + (runs ? (exact - start_) / 2 : 0));
  }

  void Report(int rule, const std::string& what) {
    breaches_.push_back(
        {rule, fmt::format("train {} in {}: {}", facts_.timetable()->trains[train_].id,
                           NameOf(segment_), what)});
  }

  const Facts& facts_;
  rail::TrainIndex train_;
  rail::MovementIndex i_;
  const rail::ScheduledTrain& run_;
  const rail::Movement& movement_;
  const rail::Segment& segment_;
  Seconds start_;
  Seconds end_;
  std::vector<Breach>& breaches_;
};

}  // namespace

void CheckLoneTrain(const Facts& facts, rail::TrainIndex train, const rail::ScheduledTrain* run,
                    std::vector<Breach>& breaches) {
  if (const auto fault = FaultOfShape(facts, train, run)) {
    breaches.push_back(
        {1, fmt::format("train {}: {}", facts.timetable()->trains[train].id, *fault)});
    return;
  }
  const rail::Train& timetabled = facts.timetable()->trains[train];
  if (run->route != timetabled.route || facts.IsReportedOff(train, run->route)) {
    breaches.push_back({16, fmt::format("train {} takes a route that it is not offered, or on "
                                        "which it cannot be where it is reported",
                                        timetabled.id)});
    return;
  }
  Seconds alone = 0;
  for (rail::MovementIndex i = 0; i < std::ssize(run->tracks); ++i) {
    MovementCheck check(facts, {train, i}, *run, breaches);
    check.CheckTimes(alone);
    check.CheckTrack();
    check.CheckUnknownTrack();
    check.CheckReport(i);
    if (i + 1 == std::ssize(run->tracks)) check.CheckReport(i + 1);
    check.CheckSpeed();
  }
}

}  // namespace meetpass::checker
