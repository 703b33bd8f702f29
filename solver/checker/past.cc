#include "solver/checker/past.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;
using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;

std::string DescribeMove(const Occupancy& occupancy, TrainIndex train, int move) {
  const rail::ScheduledTrain& run = *occupancy.trains()[train];
  const bool leaves = move == std::ssize(run.tracks);
  return fmt::format("train {} {} {} at {}", occupancy.timetable().trains[train].id,
                     leaves ? "leaves" : "enters",
                     NameOf(occupancy.timetable().SegmentOf({train, leaves ? move - 1 : move})),
                     FormatClockTime(run.times[move]));
}

// Movements on one track are in the order of these.
std::pair<Seconds, Seconds> Stay(const rail::ScheduledTrain& run, rail::MovementIndex movement) {
  return {run.times[movement], run.times[movement + 1]};
}

class PastCheck {
 public:
  PastCheck(const Publication& published, const Facts& facts, const Occupancy& proposed,
            std::span<const TrainIndex> changed, std::span<const TrainIndex> taken_back,
            Seconds report_grace)
      : published_(published),
        facts_(facts),
        proposed_(proposed),
        timetable_(proposed.timetable()),
        changed_(changed),
        taken_back_(taken_back),
        reporting_(timetable_.reporting.value_or(rail::Reporting{})),
        now_(facts.now().value_or(0)),
        overdue_before_(now_ - report_grace - reporting_.latency) {}

  // The train's first move that breaks the rule.
  std::optional<std::string> FindFault(TrainIndex train) const {
    const auto was = Was(train);
    const rail::ScheduledTrain& run = Run(train);
    for (int i = 0; i < std::ssize(run.times); ++i) {
      const bool was_past = i < std::ssize(was->times) && was->times[i] < now_;
      const bool is_movement = i < std::min(std::ssize(was->tracks), std::ssize(run.tracks));
      if (const auto other =
              was_past && is_movement ? FindOvertaker({train, i}, *was) : std::nullopt) {
        return fmt::format("{}, but it was published behind train {}",
                           DescribeMove(proposed_, other->train, other->movement),
                           timetable_.trains[train].id);
      }
      if (i < facts_.MovesKnown(train)) continue;
      const auto fault = [&](std::string_view what) {
        return fmt::format("{}, {} {}", DescribeMove(proposed_, train, i), what,
                           i < std::ssize(was->times)
                               ? "published for " + FormatClockTime(was->times[i])
                               : std::string("never published"));
      };
      if (run.times[i] < now_ && (!was_past || run.times[i] < was->times[i]) &&
          !MayHaveMadeWay(train, i))
        return fault("which is past, but that is not reported and was");
      if (was_past && run.times[i] > was->times[i] && !IsHeldUp({train, i}, *was))
        return fault("but nothing has held it up since it was");
      if (was_past && is_movement && run.times[i] < now_ && run.tracks[i] != was->tracks[i] &&
          !MayHaveChangedTrack({train, i}, *was)) {
        const auto& tracks = timetable_.SegmentOf({train, i}).tracks;
        return fmt::format("{} on track {}, but it did so on track {}",
                           DescribeMove(proposed_, train, i), tracks[run.tracks[i]].id,
                           tracks[was->tracks[i]].id);
      }
    }
    return std::nullopt;
  }

 private:
  std::shared_ptr<const rail::ScheduledTrain> Was(TrainIndex train) const {
    return published_.RunOf(timetable_, train);
  }
  const rail::ScheduledTrain& Run(TrainIndex train) const { return *proposed_.trains()[train]; }
  rail::SegmentIndex SegmentOf(Visit visit) const { return timetable_.MovementOf(visit).segment; }
  rail::Place Held(Visit visit, const rail::ScheduledTrain& run) const {
    return timetable_.HeldAt({SegmentOf(visit), run.tracks[visit.movement]});
  }
  Seconds Gap(Visit one, Visit other) const {
    return proposed_.Gap({.train = one.train, .movement = one.movement},
                         {.train = other.train, .movement = other.movement});
  }

  // Whether the report of another train may show that this one has made the move. Where reports
  // have holes, the other train may be on a track further along its way.
  bool MayHaveMadeWay(TrainIndex train, int move) const {
    if (!facts_.HasReport(train)) return false;
    const rail::ScheduledTrain& run = Run(train);
    for (rail::MovementIndex left = move - 1;
         left < std::ssize(run.tracks) && run.times[left] <= now_; ++left) {
      const auto uses =
          proposed_.UsesOn(SegmentOf({train, left}), run.tracks[left], run.times[left]);
      if (std::ranges::any_of(uses, [&](const Use& use) {
            return use.train != train && facts_.HasReport(use.train);
          }))
        return true;
      if (!timetable_.reporting) break;
    }
    return false;
  }

  // A track that nobody chose gives way to a free one, and any gives way to a reported train.
  bool MayHaveChangedTrack(Visit visit, const rail::ScheduledTrain& was) const {
    if (timetable_.SegmentOf(visit).tracks.size() == 1 ||
        !(facts_.has_reports() || timetable_.reporting))
      return false;
    if (facts_.HasReport(visit.train) || timetable_.MovementOf(visit).track == rail::kAnyTrack)
      return true;
    return std::ranges::any_of(
        proposed_.UsesOn(SegmentOf(visit), was.tracks[visit.movement], was.times[visit.movement]),
        [&](const Use& use) { return facts_.HasReport(use.train) && use.start <= now_; });
  }

  // A movement that is presumed to have started on the track on which it was published behind this
  // one, and before this one.
  std::optional<Visit> FindOvertaker(Visit visit, const rail::ScheduledTrain& was) const {
    const rail::ScheduledTrain& run = Run(visit.train);
    const int i = visit.movement;
    if (Stay(run, i) <= Stay(was, i) || !run.on_unknown_track.empty() ||
        !was.on_unknown_track.empty() ||
        ((run.times[i] >= now_ || run.tracks[i] != was.tracks[i]) &&
         MayHaveChangedTrack(visit, was))) {
      return std::nullopt;
    }
    for (const Use& use : proposed_.UsesOn(SegmentOf(visit), was.tracks[i], was.times[i])) {
      if (use.start >= now_ || std::pair(use.start, use.end) >= Stay(run, i)) break;
      const Visit other = {use.train, use.movement};
      if (use.train == visit.train || use.movement < facts_.MovesKnown(use.train)) continue;
      const auto behind = Was(use.train);
      if (use.movement >= std::ssize(behind->tracks) ||
          Stay(*behind, use.movement) <= Stay(was, i) || Held(other, *behind) != Held(visit, was) ||
          MayHaveMadeWay(use.train, use.movement)) {
        continue;
      }
      // A report may show that two trains which were published for one second came the other way
      // round.
      if (i < facts_.MovesKnown(visit.train) && behind->times[use.movement] == was.times[i])
        continue;
      // A train that ran before the wall clock was followed did not wait for one that is overdue,
      // and nor did those behind it.
      if (!facts_.follows_wall_clock() || facts_.HasReport(use.train) ||
          behind->times.back() >= now_)
        return other;
      break;
    }
    return std::nullopt;
  }

  // Whether the move, which is later than published, could not have been made sooner or before
  // `now`.
  bool IsHeldUp(Visit visit, const rail::ScheduledTrain& was) const {
    const auto [train, i] = visit;
    const rail::ScheduledTrain& run = Run(train);
    const Seconds time = std::min(run.times[i], now_);
    if (time <= Ready(visit, was)) return true;
    if (time == now_) {
      // What was published as its last move may now lead on into another segment.
      if (i == std::ssize(was.tracks) && (was.stranded || i < std::ssize(run.tracks))) return true;
      if (facts_.has_reports() && std::ranges::count(taken_back_, train) > 0) return true;
      if (facts_.follows_wall_clock() && (was.times[facts_.MovesKnown(train)] < overdue_before_ ||
                                          facts_.news().trains.contains(train)))
        return true;
    }
    if (i >= std::ssize(run.tracks) || i >= std::ssize(was.tracks)) return false;
    const bool any_track = MayHaveChangedTrack(visit, was) || !run.on_unknown_track.empty();
    for (rail::TrackIndex track = 0; track <= std::ssize(timetable_.SegmentOf(visit).tracks);
         ++track) {
      if ((any_track || track == was.tracks[i]) && IsBlocked(visit, track, Stay(was, i), time))
        return true;
    }
    return false;
  }

  // The latest that the train's own running, or its rolling stock, can account for.
  Seconds Ready(Visit visit, const rail::ScheduledTrain& was) const {
    const TrainIndex train = visit.train;
    Seconds ready = 0;
    if (visit.movement == 0) {
      for (const rail::Turnaround& turnaround : timetable_.turnarounds) {
        if (turnaround.to != train || Run(turnaround.from).times.empty()) continue;
        ready = std::max(ready, Run(turnaround.from).times.back() + turnaround.least);
      }
      return ready;
    }
    const int i = visit.movement - 1;
    const rail::Movement& movement = timetable_.MovementOf({train, i});
    const Seconds start = Run(train).times[i];
    ready =
        std::max({start, facts_.SoonestEnd(train, i, start), movement.end, movement.usual_end()});
    const Facts::ByEnd& restrictions = facts_.RestrictionsIn(movement.segment);
    for (auto item = restrictions.upper_bound(std::min(start, was.times[i]));
         item != restrictions.end(); ++item)
      ready = std::max(ready, start + facts_.SlowDuration(train, i, *item->second));
    // A forecast keeps a deviation within the rounding, and is itself rounded at both ends.
    return ready + (facts_.HasReport(train) ? 3 * reporting_.rounding : 0);
  }

  // Whether a closure, a reported train or one that was published ahead keeps the track until
  // `time`.
  bool IsBlocked(Visit visit, rail::TrackIndex track, std::pair<Seconds, Seconds> published,
                 Seconds time) const {
    const rail::SegmentIndex segment = SegmentOf(visit);
    const bool is_known = track < std::ssize(timetable_.segments[segment].tracks);
    const rail::Place held =
        is_known ? timetable_.HeldAt({segment, track}) : rail::Place{segment, track};
    for (auto item = facts_.closures().lower_bound(time); item != facts_.closures().end(); ++item) {
      const auto& closure = *item->second->as<rail::Closure>();
      if (closure.from <= time &&
          (closure.track == rail::kAnyTrack
               ? closure.segment == segment
               : timetable_.HeldAt({closure.segment, closure.track}) == held)) {
        return true;
      }
    }
    const auto keeps_it = [&](Visit other) {
      if (other.train == visit.train) return false;
      const rail::ScheduledTrain& run = Run(other.train);
      if (other.movement >= std::ssize(run.tracks)) return run.stranded;
      return run.times[other.movement + 1] + Gap(visit, other) >= time;
    };
    for (const Use& use : proposed_.UsesOn(segment, track, published.first)) {
      if (use.start > now_) break;
      const auto was = Was(use.train);
      const bool ahead = use.movement < std::ssize(was->tracks) &&
                         Stay(*was, use.movement) <= published &&
                         (facts_.has_reports() || timetable_.reporting ||
                          Held({use.train, use.movement}, *was) == held);
      if ((ahead || facts_.HasReport(use.train)) && keeps_it({use.train, use.movement}))
        return true;
    }
    // One that has yet to come may have been given another track or another route since.
    for (const TrainIndex other : changed_) {
      if (other >= std::ssize(published_.trains)) break;
      const rail::ScheduledTrain& was = *published_.trains[other];
      const rail::Train& then = published_.timetable->trains[other];
      for (int i = 0; i < std::ssize(was.tracks) && Stay(was, i) <= published; ++i) {
        const rail::Place place = {then.movements[i].segment, was.tracks[i]};
        const bool reseated = place.segment == segment && facts_.has_reports();
        if ((reseated || timetable_.HeldAt(place) == held) &&
            (was.route != Run(other).route ||
             (!Was(other)->tracks.empty() && keeps_it({other, i})))) {
          return true;
        }
      }
    }
    return false;
  }

  const Publication& published_;
  const Facts& facts_;
  const Occupancy& proposed_;
  const rail::Timetable& timetable_;
  const std::span<const TrainIndex> changed_;
  const std::span<const TrainIndex> taken_back_;
  const rail::Reporting reporting_;
  const Seconds now_;
  const Seconds overdue_before_;
};

}  // namespace

std::vector<std::string> FindChangesToThePast(const Publication& published, const Facts& facts,
                                              const Occupancy& proposed,
                                              std::span<const TrainIndex> changed,
                                              std::span<const TrainIndex> taken_back,
                                              Seconds report_grace) {
  const PastCheck check(published, facts, proposed, changed, taken_back, report_grace);
  std::vector<std::string> faults;
  for (const TrainIndex train : changed) {
    if (auto fault = check.FindFault(train)) faults.push_back(*std::move(fault));
  }
  return faults;
}

std::vector<std::string> FindWrongBases(const Facts& facts, const Occupancy& proposed,
                                        std::span<const TrainIndex> trains) {
  std::vector<std::string> faults;
  for (const TrainIndex train : trains) {
    const rail::ScheduledTrain& run = *proposed.trains()[train];
    for (int move = 0; !run.bases.empty() && move < std::ssize(run.times); ++move) {
      std::pair<rail::Basis, const char*> due = {rail::Basis::kForecast, "a forecast"};
      if (facts.ReportedTime(train, move)) {
        due = {rail::Basis::kReported, "reported"};
      } else if (move < facts.MovesKnown(train) ||
                 (facts.is_timed() && run.times[move] < facts.now())) {
        due = {rail::Basis::kPresumed, "presumed"};
      }
      if (run.basis(move) == due.first) continue;
      faults.push_back(fmt::format("{}, which is {}, but is marked otherwise",
                                   DescribeMove(proposed, train, move), due.second));
      break;
    }
  }
  return faults;
}

}  // namespace meetpass::checker
