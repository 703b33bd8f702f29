#include "solver/checker/conditions.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;
using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Kind = rail::Alert::Kind;

class ConditionCheck {
 public:
  ConditionCheck(const Facts& facts, const Occupancy& occupancy,
                 const std::vector<rail::Alert>* alerts, std::vector<Breach>& breaches)
      : facts_(facts),
        occupancy_(occupancy),
        timetable_(occupancy.timetable()),
        alerts_(alerts),
        breaches_(breaches) {}

  void Check(const rail::Closure& closure) {
    const rail::Segment& segment = timetable_.segments[closure.segment];
    for (rail::TrackIndex track = 0; track <= std::ssize(segment.tracks); ++track) {
      if (closure.track != rail::kAnyTrack && closure.track != track) continue;
      const bool shuts_junction = closure.track != rail::kAnyTrack && segment.tracks.size() > 1;
      for (const Use& use : occupancy_.UsesOn(closure.segment, track, closure.from)) {
        if (use.start >= closure.until) break;
        if (!shuts_junction && &timetable_.SegmentOf({use.train, use.movement}) != &segment)
          continue;
        if (use.end <= closure.from || IsExcused(use.train, use.movement + 1)) continue;
        const bool has_started = facts_.HasHappened(use.train, Run(use.train), use.movement);
        if (has_started ? Alerts(Kind::kClosedTrackOccupied, use.train, use.train)
                        : IsExcused(use.train, use.movement)) {
          continue;
        }
        breaches_.push_back(
            {10, fmt::format(
                     "train {} is in {}, track {} from {} to {}, which is closed from {} to {}{}",
                     Id(use.train), NameOf(segment),
                     timetable_.SegmentOf({use.train, use.movement})
                         .tracks[Run(use.train).tracks[use.movement]]
                         .id,
                     FormatClockTime(use.start), FormatClockTime(use.end),
                     FormatClockTime(closure.from), FormatClockTime(closure.until),
                     has_started ? ", and no alert says so" : "")});
      }
    }
  }

  void Check(const rail::Turnaround& turnaround) {
    const auto [from, to, least] = turnaround;
    if (!IsRun({to, 0}) || IsExcused(to, 0)) return;
    if (!RunsToItsEnd(from)) {
      if (Alerts(Kind::kNoRollingStock, from, to)) return;
      breaches_.push_back(
          {12, fmt::format("train {} does not bring the rolling stock of {}, and no alert says so",
                           Id(from), Id(to))});
    } else if (const Seconds ready = Run(from).times.back() + least; Start({to, 0}) < ready) {
      breaches_.push_back(
          {12,
           fmt::format("train {} starts at {}, but its rolling stock, from {}, is ready at {}",
                       Id(to), FormatClockTime(Start({to, 0})), Id(from), FormatClockTime(ready))});
    }
  }

  void Check(const rail::PassengerConnection& connection) {
    const Visit from = connection.from;
    const Visit to = connection.to;
    if (!IsRun(from) || !IsRun(to) || HasEnded(to)) return;
    if (!RunsToItsEnd(to.train) && !IsRun({to.train, to.movement + 1})) return;  // It stops there.
    const Seconds ready = Start(from) + connection.transfer;
    if (End(to) >= ready || Alerts(Kind::kConnectionDropped, from.train, to.train)) return;
    breaches_.push_back(
        {13, fmt::format("train {} leaves {} at {}, but passengers from {} need until {}, and no "
                         "alert says that the connection is dropped",
                         Id(to.train), NameOf(timetable_.SegmentOf(to)), FormatClockTime(End(to)),
                         Id(from.train), FormatClockTime(ready))});
  }

  void CheckPin(const rail::Event& pin) {
    if (const auto* order = pin.as<rail::OrderPin>()) {
      const auto [first, second] = *order;
      CheckRoutes(pin, first, second);
      if (IsLive(first, second) && Start(second) < End(first)) Unmet(pin, "order", first, second);
    } else if (const auto* meet = pin.as<rail::MeetPin>()) {
      const auto [one, other] = *meet;
      CheckRoutes(pin, one, other);
      if (IsLive(one, other) && (End(one) < Start(other) || End(other) < Start(one))) {
        Unmet(pin, "meet", one, other);
      }
    } else if (const auto* track = pin.as<rail::TrackPin>()) {
      const Visit visit = track->visit;
      CheckRoutes(pin, visit, visit);
      if (IsLive(visit, visit) && Run(visit.train).tracks[visit.movement] != track->track) {
        Unmet(pin, "track", visit, visit);
      }
    }
  }

 private:
  const rail::ScheduledTrain& Run(TrainIndex train) const { return *occupancy_.trains()[train]; }
  const std::string& Id(TrainIndex train) const { return timetable_.trains[train].id; }
  Seconds Start(Visit visit) const { return Run(visit.train).times[visit.movement]; }
  Seconds End(Visit visit) const { return Run(visit.train).times[visit.movement + 1]; }
  bool IsRun(Visit visit) const { return visit.movement < std::ssize(Run(visit.train).tracks); }
  bool IsExcused(TrainIndex train, int move) const {
    return facts_.MayHaveHappened(train, Run(train), move);
  }
  bool HasEnded(Visit visit) const { return IsExcused(visit.train, visit.movement + 1); }
  bool IsLive(Visit a, Visit b) const {
    return IsRun(a) && IsRun(b) && !(HasEnded(a) && HasEnded(b));
  }
  bool RunsToItsEnd(TrainIndex train) const {
    return !Run(train).stranded &&
           Run(train).tracks.size() == timetable_.trains[train].movements.size();
  }

  // Whether an alert of the kind names both trains, and first the event if one is given.
  bool Alerts(Kind kind, TrainIndex a, TrainIndex b, const std::string& event = {}) const {
    return alerts_ == nullptr || std::ranges::any_of(*alerts_, [&](const rail::Alert& alert) {
             return alert.kind == kind && std::ranges::count(alert.trains, a) > 0 &&
                    std::ranges::count(alert.trains, b) > 0 &&
                    (event.empty() || (!alert.events.empty() && alert.events.front() == event));
           });
  }

  // A pin that names a movement off the route is not met, for as long as that train runs.
  void CheckRoutes(const rail::Event& pin, Visit a, Visit b) {
    for (const Visit visit : {a, b}) {
      const auto movements = static_cast<int>(Run(visit.train).tracks.size());
      if (visit.movement != Facts::kOffRoute || !RunsToItsEnd(visit.train) ||
          IsExcused(visit.train, movements) ||
          Alerts(Kind::kOverrideNotMet, a.train, b.train, pin.id)) {
        continue;
      }
      return breaches_.push_back(
          {14,
           fmt::format("train {} is pinned off its route, and no alert says so", Id(visit.train))});
    }
  }

  void Unmet(const rail::Event& pin, const char* what, Visit a, Visit b) {
    if (Alerts(Kind::kOverrideNotMet, a.train, b.train, pin.id)) return;
    const std::string trains = a == b ? fmt::format("train {}", Id(a.train))
                                      : fmt::format("trains {} and {}", Id(a.train), Id(b.train));
    breaches_.push_back(
        {14, fmt::format("the pinned {} of {} in {} is not kept, and no alert says so", what,
                         trains, NameOf(timetable_.SegmentOf(a)))});
  }

  const Facts& facts_;
  const Occupancy& occupancy_;
  const rail::Timetable& timetable_;
  const std::vector<rail::Alert>* alerts_;
  std::vector<Breach>& breaches_;
};

}  // namespace

void CheckConditions(const Facts& facts, const Occupancy& occupancy,
                     std::span<const rail::TrainIndex> suspects,
                     const std::vector<rail::Alert>* alerts, std::vector<Breach>& breaches) {
  ConditionCheck check(facts, occupancy, alerts, breaches);
  const Facts::ByEnd& closures = facts.closures();
  const auto now = facts.now();
  for (auto item = now ? closures.upper_bound(*now) : closures.begin(); item != closures.end();
       ++item) {
    check.Check(*item->second->as<rail::Closure>());
  }
  // A link between two trains that are as they were can be broken only by losing its alert.
  std::vector<char> suspect(occupancy.trains().size());
  for (const TrainIndex train : suspects) suspect[train] = 1;
  for (const auto& link : occupancy.timetable().turnarounds) {
    if ((suspect[link.from] | suspect[link.to]) != 0) check.Check(link);
  }
  for (const auto& link : occupancy.timetable().connections) {
    if ((suspect[link.from.train] | suspect[link.to.train]) != 0) check.Check(link);
  }
  for (const rail::Event* pin : facts.pins()) check.CheckPin(*pin);
}

}  // namespace meetpass::checker
