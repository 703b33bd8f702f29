#include "solver/advice/causes.h"

#include <algorithm>

#include "solver/day/model/demands.h"
#include "solver/rail/running.h"

namespace meetpass::advice {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;
using Reason = rail::Instruction::Reason;

// Of following one delay back to another.
constexpr int kMostSteps = 200;

// The first of the events that cost most time; null if none costs any.
struct Worst {
  void Consider(const rail::Event* candidate, Seconds lost) {
    if (lost <= most) return;
    most = lost;
    event = candidate;
  }

  const rail::Event* event = nullptr;
  Seconds most = 0;
};

Seconds TimeLost(const rail::Movement& movement, const rail::SpeedRestriction& restriction) {
  return std::max(restriction.extra, restriction.least - movement.length());
}

}  // namespace

// A hold is an obstacle, and not part of being ready.
Seconds Causes::Ready(TrainIndex train, int move) const {
  Seconds ready = situation_.Earliest(train, move);
  if (move == 0) return ready;
  const Visit before = {train, move - 1};
  const Seconds start = traffic_.Start(before);
  ready = std::max(ready, start + situation_.LeastDuration(before));
  if (situation_.news(train).hindrance(move - 1).until > ready) {
    for (const rail::Event* event : situation_.news(train).events) {
      const auto* disturbance = event->as<rail::Disturbance>();
      if (disturbance != nullptr && disturbance->movement == move - 1)
        ready = std::max(ready, disturbance->until);
    }
  }
  for (const rail::Event* event : situation_.conditions()) {
    const auto* slow = event->as<rail::SpeedRestriction>();
    if (slow != nullptr &&
        rail::Slows(*slow, timetable_.MovementOf(before).segment, start, traffic_.End(before))) {
      ready = std::max(ready, start + situation_.SlowDuration(before, *slow));
    }
  }
  return ready;
}

Reason Causes::Relation(Visit waiting, Visit other) const {
  if (&timetable_.SegmentOf(waiting) != &timetable_.SegmentOf(other)) return Reason::kJunction;
  if (!rail::SameWay(timetable_, waiting, other)) {
    const bool comes = traffic_.Runs({other.train, other.movement + 1}) ||
                       (!traffic_.run(other.train).stranded &&
                        other.movement + 1 == std::ssize(timetable_.trains[other.train].movements));
    return comes ? Reason::kMeet : Reason::kFollow;
  }
  const bool was_behind = waiting.movement > 0 && other.movement > 0 &&
                          traffic_.Start({other.train, other.movement - 1}) >
                              traffic_.Start({waiting.train, waiting.movement - 1});
  return was_behind ? Reason::kLetPass : Reason::kFollow;
}

std::optional<Obstacle> Causes::ObstacleTo(TrainIndex train, int move) const {
  const Visit next = {train, move};
  const Visit before = {train, move - 1};
  const Seconds time = traffic_.Start(next);
  const Seconds ready = Ready(train, move);
  if (time <= ready) return std::nullopt;
  Obstacle last{.gone = ready};
  const auto consider = [&](Obstacle obstacle) {
    if (obstacle.gone > last.gone && obstacle.gone <= time) last = obstacle;
  };
  const auto wait_for = [&](Reason reason, Visit other, bool to_leave, Seconds lag,
                            const rail::Event* event = nullptr) {
    if (!traffic_.Runs(other)) return;
    const int other_move = other.movement + (to_leave ? 1 : 0);
    consider(
        {reason, ready, traffic_.Start({other.train, other_move}) + lag, other, other_move, event});
  };
  if (traffic_.Runs(next)) {
    const rail::SegmentIndex segment = timetable_.MovementOf(next).segment;
    const rail::SafetyTimes safety = timetable_.SafetyIn(segment);
    traffic_.ForEachAt(traffic_.PlaceOf(next), ready - std::max(safety.meeting, safety.following),
                       time, [&](Visit other) {
                         if (other.train == train) return;
                         wait_for(Relation(next, other), other, true,
                                  rail::SafetyTime(timetable_, other, next));
                       });
  }
  for (const TrainIndex other : traffic_.stranded()) {
    const Visit stuck = {other, static_cast<int>(traffic_.run(other).tracks.size()) - 1};
    if (stuck.movement > 0 && traffic_.Runs(next) &&
        timetable_.MovementOf({other, stuck.movement - 1}).segment ==
            timetable_.MovementOf(next).segment) {
      wait_for(Reason::kFollow, stuck, true, 0);
    }
  }
  for (const rail::Event* event : situation_.conditions()) {
    const rail::SegmentIndex segment =
        traffic_.Runs(next) ? timetable_.MovementOf(next).segment : rail::SegmentIndex{-1};
    if (const auto* closure = event->as<rail::Closure>();
        closure && traffic_.Runs(next) &&
        rail::Covers(timetable_, *closure, traffic_.PlaceOf(next))) {
      consider({.reason = Reason::kClosure, .gone = closure->until, .event = event});
    } else if (const auto* slow = event->as<rail::SpeedRestriction>();
               slow && slow->segment == segment) {
      consider({.reason = Reason::kRestriction, .gone = slow->until, .event = event});
    } else if (const auto* order = event->as<rail::OrderPin>(); order && order->second == next) {
      wait_for(Reason::kOverride, order->first, true, 0, event);
    } else if (const auto* meet = event->as<rail::MeetPin>();
               meet && (meet->one == before || meet->other == before)) {
      wait_for(Reason::kOverride, meet->one == before ? meet->other : meet->one, false, 0, event);
    }
  }
  for (const rail::Event* event : situation_.news(train).events) {
    if (const auto* hold = event->as<rail::Hold>(); hold && hold->visit == before) {
      consider({.reason = Reason::kOverride, .gone = hold->until, .event = event});
    }
  }
  for (const rail::PassengerConnection& connection : timetable_.connections) {
    if (connection.to == before)
      wait_for(Reason::kConnection, connection.from, false, connection.transfer);
  }
  for (const rail::Turnaround& turnaround : timetable_.turnarounds) {
    if (turnaround.to != train || move > 0) continue;
    const auto movements = static_cast<int>(timetable_.trains[turnaround.from].movements.size());
    wait_for(Reason::kTurnaround, {turnaround.from, movements - 1}, true, turnaround.least);
  }
  last.ready = ready;
  return last.reason == Reason::kNone ? std::nullopt : std::optional(last);
}

// The event that lengthens a movement most.
const rail::Event* Causes::OwnEvent(Visit visit) const {
  const rail::Movement& movement = timetable_.MovementOf(visit);
  const Seconds start = traffic_.Start(visit);
  Worst worst;
  for (const rail::Event* event : situation_.news(visit.train).events) {
    const auto* disturbance = event->as<rail::Disturbance>();
    if (disturbance == nullptr || disturbance->movement != visit.movement) continue;
    worst.Consider(event,
                   std::max(disturbance->duration, disturbance->until - start - movement.length()));
  }
  for (const rail::Event* event : situation_.conditions()) {
    const auto* slow = event->as<rail::SpeedRestriction>();
    if (slow != nullptr && rail::Slows(*slow, movement.segment, start, traffic_.End(visit))) {
      worst.Consider(event, TimeLost(movement, *slow));
    }
  }
  return worst.event;
}

const rail::Event* Causes::Trace(const Obstacle& obstacle, TrainIndex train, int move,
                                 int& steps) const {
  if (obstacle.event != nullptr) return obstacle.event;
  // The order of the two may itself be the dispatcher's.
  for (const rail::Event* event : situation_.news(train).events) {
    const std::vector<Visit> pinned = day::VisitsOf(*event);
    const auto is_other = [&](Visit visit) { return visit.train == obstacle.other->train; };
    if (std::ranges::any_of(pinned, is_other)) return event;
  }
  const rail::Event* root = Trace(obstacle.other->train, obstacle.other_move, steps);
  return root != nullptr ? root : Trace(train, move - 1, steps);
}

// Follows the largest loss of time since the train was last on time.
const rail::Event* Causes::Trace(TrainIndex train, int move, int& steps) const {
  const rail::TrainNews& news = situation_.news(train);
  const auto delay = [&](int at) {
    return at < 0 ? 0
                  : std::max<Seconds>(traffic_.Start({train, at}) -
                                          rail::TimetabledAt(timetable_.trains[train], at),
                                      0);
  };
  int worst = -1;
  for (; delay(move) > 0; --move) {
    if (worst < 0 || delay(move) - delay(move - 1) >= delay(worst) - delay(worst - 1)) worst = move;
  }
  if (worst >= 0 && --steps > 0) {
    const Seconds lost = delay(worst) - delay(worst - 1);
    const auto obstacle = ObstacleTo(train, worst);
    if (obstacle && 2 * (obstacle->gone - obstacle->ready) >= lost) {
      if (const rail::Event* root = Trace(*obstacle, train, worst, steps)) return root;
    } else if (const rail::Event* own = worst > 0 ? OwnEvent({train, worst - 1}) : nullptr) {
      return own;
    } else if (timetable_.trains[train].IsLeg(worst - 1)) {
      if (const rail::Event* reason = ReasonToDivert(train)) return reason;
    }
    for (int at = worst; at < news.moves_known; ++at) {
      if (news.reported(at)) return news.reports[at].event;
    }
    // It is stranded or overdue, where it was last reported.
    if (!obstacle && news.last_report() != nullptr) return news.last_report();
  }
  const auto origin = std::ranges::find_if(news.events, [](const rail::Event* event) {
    return event->as<rail::ExtraTrain>() != nullptr;
  });
  return origin != news.events.end() ? *origin : nullptr;
}

const rail::Event* Causes::RootOf(const Obstacle& obstacle, TrainIndex train, int move) const {
  int steps = kMostSteps;
  if (const rail::Event* root = Trace(obstacle, train, move, steps)) return root;
  return RootNear({train, std::max(move - 1, 0)}, obstacle.ready, traffic_.Start({train, move}));
}

// Two trains that are on time may have to change their meet for want of room where a third is.
const rail::Event* Causes::RootNear(Visit from, Seconds ready, Seconds time) const {
  const rail::Event* root = nullptr;
  for (Visit visit = from; root == nullptr && traffic_.Runs(visit); ++visit.movement) {
    const Seconds end = std::max(time, traffic_.End(visit));
    traffic_.ForEachIn(timetable_.MovementOf(visit).segment, ready, end, [&](Visit other) {
      if (root == nullptr && other.train != from.train)
        root = RootOf(other.train, other.movement + 1);
    });
  }
  return root;
}

const rail::Event* Causes::ReasonToDivert(TrainIndex train) const {
  const rail::Train& own = timetable_.trains[train];
  const rail::Diversion& diversion = *own.diversion();
  // On its timetabled route it would have been late by something between these two.
  const Seconds least = Ready(train, diversion.fork) - diversion.bypassed.front().start;
  const Seconds most = traffic_.Start({train, diversion.fork}) - diversion.bypassed.front().start;
  Worst worst;
  for (const rail::Movement& movement : diversion.bypassed) {
    const Seconds start = movement.start + least;
    const Seconds end = movement.end + most;
    for (const rail::Event* event : situation_.conditions()) {
      if (const auto* closure = event->as<rail::Closure>(); closure && closure->from < end) {
        for (int track = 0; track < std::ssize(timetable_.segments[movement.segment].tracks);
             ++track) {
          if (rail::Covers(timetable_, *closure, {movement.segment, track}))
            worst.Consider(event, closure->until - start);
        }
      } else if (const auto* slow = event->as<rail::SpeedRestriction>();
                 slow && rail::Slows(*slow, movement.segment, start, end)) {
        worst.Consider(event, TimeLost(movement, *slow));
      }
    }
  }
  for (const rail::Event* event : situation_.news(train).events) {
    const auto* disturbance = event->as<rail::Disturbance>();
    if (disturbance == nullptr || own.IsOnRoute(disturbance->movement)) continue;
    const Seconds end = own.MovementAt(disturbance->movement).end + least;
    worst.Consider(event, std::max(disturbance->duration, disturbance->until - end));
  }
  if (worst.event != nullptr && worst.event->as<rail::Closure>()) return worst.event;
  for (const rail::Event* event : situation_.news(train).events) {
    for (const Visit visit : day::WaypointsOf(*event)) {
      if (visit.train == train && own.IsLeg(visit.movement)) return event;
    }
  }
  return worst.event;
}

const rail::Event* Causes::RootOfDiversion(TrainIndex train) const {
  const rail::Diversion& diversion = *timetable_.trains[train].diversion();
  const rail::Event* root = ReasonToDivert(train);
  if (root == nullptr) root = RootOf(train, diversion.fork);
  for (const rail::Movement& movement : diversion.bypassed) {
    traffic_.ForEachIn(
        movement.segment, diversion.bypassed.front().start,
        traffic_.End(
            {train, std::min<int>(diversion.rejoin(), std::ssize(traffic_.run(train).tracks)) - 1}),
        [&](Visit other) {
          if (root == nullptr && other.train != train)
            root = RootOf(other.train, other.movement + 1);
        });
  }
  return root;
}

const rail::Event* Causes::RootOf(TrainIndex train, int move) const {
  int steps = kMostSteps;
  return Trace(train, move, steps);
}

}  // namespace meetpass::advice
