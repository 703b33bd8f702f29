#include "tests/client/simulation/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace meetpass::test {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Fault = std::optional<std::string>;

// One schedule, or one set of true runs, beside the facts.
class Audit::Reading {
 public:
  Reading(const Audit& audit, const rail::Schedule& schedule)
      : audit_(audit), timetable_(audit.timetable_), schedule_(schedule) {}

  Fault Trains() const {
    if (schedule_.trains.size() != timetable_.trains.size()) return "rule 1: the number of trains";
    for (TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
      if (Fault fault = Shape(train)) return fault;
      for (int i = 0; i < std::ssize(run(train).tracks); ++i) {
        if (Fault fault = Movement({train, i})) return fault;
      }
    }
    return std::nullopt;
  }

  Fault Shape(TrainIndex train) const {
    const auto movements = std::ssize(run(train).tracks);
    const int due = facts(train).movements;
    if ((run(train).stranded ? movements <= due : movements == due) &&
        std::ssize(run(train).times) == (movements == 0 ? 0 : movements + 1) &&
        std::ranges::is_sorted(run(train).times) &&
        (!run(train).stranded || IsAlerted(rail::Alert::Kind::kDeadlock, train))) {
      return std::nullopt;
    }
    return fmt::format("rule 1: train {} has {} tracks and {} times for {} movements",
                       timetable_.trains[train].id, movements, run(train).times.size(), due);
  }

  Fault Separation(bool reports_excuse) const {
    std::vector<std::vector<Visit>> by_segment(timetable_.segments.size());
    for (TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
      for (int i = 0; i < std::ssize(run(train).tracks); ++i) {
        by_segment[timetable_.MovementOf({train, i}).segment].push_back({train, i});
      }
    }
    for (std::vector<Visit>& visits : by_segment) {
      std::ranges::sort(visits, {},
                        [&](Visit v) { return std::tuple(track(v), start(v), end(v)); });
      for (auto first = visits.begin(); first != visits.end(); ++first) {
        const auto [meeting, following] =
            timetable_.SafetyIn(timetable_.MovementOf(*first).segment);
        for (auto second = first + 1; second != visits.end() && track(*second) == track(*first) &&
                                      start(*second) < end(*first) + std::max(meeting, following);
             ++second) {
          const Seconds gap = direction(*first) == direction(*second) ? following : meeting;
          if (first->train == second->train || start(*second) >= end(*first) + gap) continue;
          if (reports_excuse && HasStarted(*first) && HasStarted(*second) &&
              (HasReport(first->train) || HasReport(second->train))) {
            continue;
          }
          return fmt::format("rule 5: {} is too close behind {}", Name(*second), Name(*first));
        }
      }
    }
    return std::nullopt;
  }

  Fault Conditions() const {
    for (const auto& entry : audit_.conditions_) {
      const rail::Event& event = entry.second;
      if (event.is_override()) {
        const auto names_it = [&](const rail::Alert& alert) {
          return std::ranges::count(alert.events, event.id) > 0;
        };
        if (IsMet(event) || std::ranges::any_of(schedule_.alerts, names_it)) continue;
        return fmt::format("rule 14: {} is not met", event.id);
      }
      for (TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
        if (Fault fault = Condition(event, train)) return fault;
      }
    }
    return std::nullopt;
  }

  Fault Dependencies() const {
    for (const auto& [from, to, least] : timetable_.turnarounds) {
      if (!Runs({to, 0}) || HasStarted({to, 0})) continue;
      const Visit last{from, static_cast<int>(timetable_.trains[from].movements.size()) - 1};
      if (Runs(last) && !run(from).stranded ? start({to, 0}) >= end(last) + least
                                            : IsAlerted(rail::Alert::Kind::kNoRollingStock, to)) {
        continue;
      }
      return fmt::format("rule 12: {} has no rolling stock", Name({to, 0}));
    }
    for (const auto& [from, to, transfer, longest_wait] : timetable_.connections) {
      const bool is_cut = facts(to.train).movements == to.movement + 1;
      if (!Runs(from) || !Runs(to) || is_cut || HasEnded(to) || end(to) >= start(from) + transfer ||
          IsAlerted(rail::Alert::Kind::kConnectionDropped, to.train)) {
        continue;
      }
      return fmt::format("rule 13: {} does not wait for {}", Name(to), Name(from));
    }
    return std::nullopt;
  }

 private:
  const rail::ScheduledTrain& run(TrainIndex train) const { return *schedule_.trains[train]; }
  const Facts& facts(TrainIndex train) const { return audit_.facts_[train]; }
  Seconds start(Visit visit) const { return run(visit.train).times[visit.movement]; }
  Seconds end(Visit visit) const { return run(visit.train).times[visit.movement + 1]; }
  rail::TrackIndex track(Visit visit) const { return run(visit.train).tracks[visit.movement]; }
  rail::Direction direction(Visit visit) const {
    return timetable_.trains[visit.train].DirectionIn(visit.movement);
  }

  bool Runs(Visit visit) const { return visit.movement < std::ssize(run(visit.train).tracks); }
  bool HasReport(TrainIndex train) const { return facts(train).last_report >= 0; }
  bool HasStarted(Visit visit) const {
    if (visit.movement <= facts(visit.train).last_report) return true;
    if (start(visit) != schedule_.now) return start(visit) < schedule_.now;
    return visit.movement > 0 && IsTakenOver({visit.train, visit.movement - 1});
  }
  // Whether another train is reported to have entered the movement's track at its end.
  bool IsTakenOver(Visit visit) const {
    for (Visit other; other.train < std::ssize(timetable_.trains); ++other.train) {
      for (other.movement = 0; other.train != visit.train && Runs(other); ++other.movement) {
        if (facts(other.train).times[other.movement] == end(visit) &&
            track(other) == track(visit) &&
            timetable_.MovementOf(other).segment == timetable_.MovementOf(visit).segment) {
          return true;
        }
      }
    }
    return false;
  }
  bool HasEnded(Visit visit) const { return HasStarted({visit.train, visit.movement + 1}); }
  bool IsAlerted(rail::Alert::Kind kind, TrainIndex train) const {
    return std::ranges::any_of(schedule_.alerts, [&](const rail::Alert& alert) {
      return alert.kind == kind && std::ranges::count(alert.trains, train) > 0;
    });
  }

  std::string Name(Visit visit) const {
    return fmt::format("{} in {} from {} to {}", timetable_.trains[visit.train].id,
                       timetable_.SegmentOf(visit).id, rail::FormatClockTime(start(visit)),
                       rail::FormatClockTime(end(visit)));
  }

  Fault Movement(Visit visit) const {
    const rail::Movement& planned = timetable_.MovementOf(visit);
    const Facts& known = facts(visit.train);
    const int i = visit.movement;
    if ((start(visit) < planned.start && !(HasReport(visit.train) && HasStarted(visit))) ||
        (end(visit) < planned.end && !(HasReport(visit.train) && HasEnded(visit)))) {
      return fmt::format("rule 2: {} is early", Name(visit));
    }
    const Seconds least = planned.length() + (known.lost[i] > 0 ? known.lost[i] : -planned.slack);
    if (i >= known.last_report && end(visit) < std::max(start(visit) + least, known.until[i])) {
      return fmt::format("rule 3: {} ends too soon", Name(visit));
    }
    const auto& tracks = timetable_.SegmentOf(visit).tracks;
    const bool usable = track(visit) >= 0 && track(visit) < std::ssize(tracks) &&
                        (planned.allowed >> track(visit) & 1) != 0 &&
                        tracks[track(visit)].Admits(direction(visit));
    if (!usable && known.tracks[i] == rail::kAnyTrack) {
      return fmt::format("rule 4: {} may not use its track", Name(visit));
    }
    return std::nullopt;
  }

  Fault Condition(const rail::Event& event, TrainIndex train) const {
    const auto* closure = event.as<rail::Closure>();
    const auto* slow = event.as<rail::SpeedRestriction>();
    const auto [segment, from, until] =
        closure != nullptr ? std::tuple(closure->segment, closure->from, closure->until)
                           : std::tuple(slow->segment, slow->from, slow->until);
    if (!Runs({train, 0}) || run(train).times.back() <= from) return std::nullopt;
    for (Visit visit{train, 0}; Runs(visit) && start(visit) < until; ++visit.movement) {
      const rail::Movement& planned = timetable_.MovementOf(visit);
      if (planned.segment != segment || end(visit) <= from || HasEnded(visit)) continue;
      if (closure != nullptr && (closure->track < 0 || closure->track == track(visit)) &&
          !HasStarted(visit)) {
        return fmt::format("rule 10: {} is on a track closed by {}", Name(visit), event.id);
      }
      if (slow != nullptr && end(visit) - start(visit) - facts(train).lost[visit.movement] <
                                 std::max(planned.length() + slow->extra, slow->least)) {
        return fmt::format("rule 11: {} is too fast for {}", Name(visit), event.id);
      }
    }
    return std::nullopt;
  }

  // A pin asks for nothing of a movement that is not run, nor once its movements are over.
  bool Binds(Visit a, Visit b) const { return Runs(a) && Runs(b) && !(HasEnded(a) && HasEnded(b)); }
  bool IsMet(const rail::Event& event) const {
    if (const auto* pin = event.as<rail::OrderPin>()) {
      return !Binds(pin->first, pin->second) || start(pin->second) >= end(pin->first);
    }
    if (const auto* pin = event.as<rail::MeetPin>()) {
      return !Binds(pin->one, pin->other) ||
             (end(pin->one) >= start(pin->other) && end(pin->other) >= start(pin->one));
    }
    const auto& pin = std::get<rail::TrackPin>(event.kind);
    return !Binds(pin.visit, pin.visit) || track(pin.visit) == pin.track;
  }

  const Audit& audit_;
  const rail::Timetable& timetable_;
  const rail::Schedule& schedule_;
};

Audit::Audit(rail::Timetable timetable)
    : timetable_(std::move(timetable)), facts_(timetable_.trains.size()) {
  for (TrainIndex train = 0; train < std::ssize(facts_); ++train) Gather(train);
}

// The one train that an event is about. An extra train gets its place here.
std::optional<TrainIndex> Audit::Owner(const rail::Event& event) {
  if (const auto* kind = event.as<rail::Position>()) return kind->visit.train;
  if (const auto* kind = event.as<rail::Disturbance>()) return kind->train;
  if (const auto* kind = event.as<rail::Hold>()) return kind->visit.train;
  if (const auto* kind = event.as<rail::Cancellation>()) return kind->train;
  const auto* extra = event.as<rail::ExtraTrain>();
  if (extra == nullptr) return std::nullopt;
  auto& trains = timetable_.trains;
  const auto train = std::ranges::find(trains, extra->train.id, &rail::Train::id) - trains.begin();
  trains.resize(std::max<size_t>(trains.size(), train + 1));
  facts_.resize(trains.size());
  trains[train] = extra->train;
  return train;
}

void Audit::Hear(const rail::Event& event) {
  const std::string& id = event.replaces.empty() ? event.id : event.replaces;
  conditions_.erase(id);
  if (const auto old = owners_.extract(id)) {
    facts_[old.mapped()].events.erase(id);
    Gather(old.mapped());
  }
  if (const auto train = Owner(event)) {
    owners_[id] = *train;
    facts_[*train].events[id] = event;
    Gather(*train);
  } else if (event.as<rail::Withdrawal>() == nullptr) {
    conditions_[id] = event;
  }
}

void Audit::Gather(TrainIndex train) {
  const auto count = static_cast<int>(timetable_.trains[train].movements.size());
  Facts& facts = facts_[train];
  facts.movements = timetable_.trains[train].extra && facts.events.empty() ? 0 : count;
  facts.last_report = -1;
  facts.times.assign(count + 1, std::nullopt);
  facts.tracks.assign(count, rail::kAnyTrack);
  facts.lost.assign(count, 0);
  facts.until.assign(count, 0);
  int reached = 0;
  for (const auto& [id, event] : facts.events) {
    if (const auto* position = event.as<rail::Position>()) {
      const int move = position->visit.movement + (position->left ? 1 : 0);
      if (!position->left || !facts.times[move]) facts.times[move] = event.time;
      if (position->track >= 0) facts.tracks[position->visit.movement] = position->track;
      facts.last_report = std::max(facts.last_report, move);
      reached = std::max(reached, position->visit.movement + 1);
    } else if (const auto* delay = event.as<rail::Disturbance>()) {
      facts.lost[delay->movement] += delay->duration;
      facts.until[delay->movement] = std::max(facts.until[delay->movement], delay->until);
    } else if (const auto* hold = event.as<rail::Hold>()) {
      facts.until[hold->visit.movement] = std::max(facts.until[hold->visit.movement], hold->until);
    } else if (const auto* cancellation = event.as<rail::Cancellation>()) {
      facts.movements = std::min(facts.movements, cancellation->movements);
    }
  }
  facts.movements = std::max(facts.movements, reached);
}

Fault Audit::BrokenRule(const rail::Schedule& schedule) const {
  const Reading reading(*this, schedule);
  if (Fault fault = reading.Trains()) return fault;
  if (Fault fault = reading.Separation(/*reports_excuse=*/true)) return fault;
  if (Fault fault = reading.Conditions()) return fault;
  return reading.Dependencies();
}

Fault Audit::ChangedFact(const rail::Schedule& schedule) const {
  for (size_t train = 0; train < std::min(facts_.size(), schedule.trains.size()); ++train) {
    const Facts& facts = facts_[train];
    const rail::ScheduledTrain& run = *schedule.trains[train];
    for (int i = 0; i <= facts.last_report; ++i) {
      const bool has_track = i < std::ssize(facts.tracks) && facts.tracks[i] != rail::kAnyTrack;
      if ((facts.times[i] && (i >= std::ssize(run.times) || run.times[i] != facts.times[i])) ||
          (has_track && (i >= std::ssize(run.tracks) || run.tracks[i] != facts.tracks[i]))) {
        return fmt::format("rule 9: move {} of {} is not as reported", i,
                           timetable_.trains[train].id);
      }
    }
  }
  return std::nullopt;
}

Fault Audit::Mishap(const std::vector<rail::ScheduledTrain>& runs) const {
  rail::Schedule truth;
  for (const auto& run : runs) truth.trains.push_back(std::make_shared<rail::ScheduledTrain>(run));
  const Reading reading(*this, truth);
  for (TrainIndex train = 0; train < std::ssize(runs); ++train) {
    if (Fault fault = reading.Shape(train)) return fault;
  }
  return reading.Separation(/*reports_excuse=*/false);
}

}  // namespace meetpass::test
