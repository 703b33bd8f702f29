#include "solver/advice/reordering.h"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "solver/rail/routes.h"

namespace meetpass::advice {
namespace {

rail::Seconds Start(const rail::Schedule& schedule, rail::Visit visit) {
  return schedule.trains[visit.train]->times[visit.movement];
}
rail::Seconds End(const rail::Schedule& schedule, rail::Visit visit) {
  return schedule.trains[visit.train]->times[visit.movement + 1];
}
rail::TrackIndex Track(const rail::Schedule& schedule, rail::Visit visit) {
  return schedule.trains[visit.train]->tracks[visit.movement];
}

// By how much `second` enters too early for the pin.
rail::Seconds Overlap(const rail::Schedule& schedule, const rail::OrderPin& pin) {
  return End(schedule, pin.first) - Start(schedule, pin.second);
}

// A pin on the schedule's movements, numbered as in an event.
rail::OrderPin AsReported(const rail::Schedule& schedule, rail::OrderPin pin) {
  for (rail::Visit* visit : {&pin.first, &pin.second}) {
    visit->movement = rail::Renumber(schedule.timetable->trains[visit->train], visit->movement,
                                     rail::kTimetabledRoute);
  }
  return pin;
}

}  // namespace

Pins Reversals(const rail::Schedule& one, const rail::Schedule& other) {
  const rail::Timetable& timetable = *other.timetable;
  std::vector<std::vector<rail::Visit>> by_segment(timetable.segments.size());
  for (rail::TrainIndex train = 0; train < std::ssize(one.trains); ++train) {
    if (timetable.trains[train].extra && timetable.trains[train] != one.timetable->trains[train]) {
      continue;
    }
    auto run =
        std::min(std::ssize(one.trains[train]->tracks), std::ssize(other.trains[train]->tracks));
    if (const rail::Route route = one.trains[train]->route; route != other.trains[train]->route) {
      run = std::min<std::int64_t>(
          run, rail::ForkOf(timetable.trains[train], route, other.trains[train]->route));
    }
    for (rail::MovementIndex movement = 0; movement < run; ++movement) {
      by_segment[timetable.MovementOf({train, movement}).segment].push_back({train, movement});
    }
  }
  Pins reversals;
  const auto consider = [&](rail::Visit a, rail::Visit b) {
    if (Overlap(one, {a, b}) <= 0 && Overlap(other, {b, a}) <= 0 && Overlap(other, {a, b}) > 0 &&
        (Track(one, a) == Track(one, b) || Track(other, a) == Track(other, b))) {
      reversals.push_back({a, b});
    }
  };
  for (std::vector<rail::Visit>& visits : by_segment) {
    const auto unmoved = std::partition(visits.begin(), visits.end(), [&](rail::Visit visit) {
      return Start(one, visit) != Start(other, visit) || End(one, visit) != End(other, visit);
    });
    for (auto a = visits.begin(); a != unmoved; ++a) {
      for (auto b = a + 1; b != visits.end(); ++b) {
        if (a->train == b->train) continue;
        consider(*a, *b);
        consider(*b, *a);
      }
    }
  }
  return reversals;
}

Pins PublishedOrders(const rail::Schedule& published, const rail::Schedule& schedule) {
  std::map<std::pair<rail::TrainIndex, rail::TrainIndex>, rail::OrderPin> by_trains;
  for (const rail::OrderPin& pin : Reversals(published, schedule)) {
    if (Start(schedule, pin.second) < schedule.now) continue;
    rail::OrderPin& best =
        by_trains.try_emplace({pin.first.train, pin.second.train}, pin).first->second;
    if (Overlap(schedule, pin) > Overlap(schedule, best)) best = pin;
  }
  Pins pins;
  for (const auto& [trains, pin] : by_trains) pins.push_back(AsReported(schedule, pin));
  return pins;
}

Pins OppositeOrders(const rail::Schedule& schedule) {
  using Reason = rail::Instruction::Reason;
  std::vector<rail::Instruction> holds = schedule.instructions;
  std::ranges::stable_sort(holds, std::greater{}, &rail::Instruction::wait);
  Pins pins;
  for (const rail::Instruction& hold : holds) {
    if (!hold.other || (hold.reason != Reason::kMeet && hold.reason != Reason::kFollow &&
                        hold.reason != Reason::kLetPass)) {
      continue;
    }
    rail::Visit next = hold.visit;
    if (hold.kind == rail::Instruction::Kind::kHold) ++next.movement;
    if (next.movement < std::ssize(schedule.trains[next.train]->tracks) &&
        schedule.timetable->MovementOf(next).segment ==
            schedule.timetable->MovementOf(*hold.other).segment) {
      pins.push_back(AsReported(schedule, {.first = next, .second = *hold.other}));
    }
  }
  return pins;
}

}  // namespace meetpass::advice
