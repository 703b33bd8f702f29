#include "solver/what_if.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "solver/advice/vetting.h"
#include "solver/rail/input_error.h"
#include "solver/rail/routes.h"
#include "solver/rescheduler.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;
using Pins = std::vector<rail::OrderPin>;

// Of sets of pins, so that a large railway does not use up every time limit.
constexpr int kMostTries = 60;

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

// The orders of `one` that `other` has the other way round, on a track that the two trains share in
// either, and before their routes part. `other` has at least the trains of `one`.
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

// A pin on the schedule's movements, numbered as in an event.
rail::OrderPin AsReported(const rail::Schedule& schedule, rail::OrderPin pin) {
  for (rail::Visit* visit : {&pin.first, &pin.second}) {
    visit->movement = rail::Renumber(schedule.timetable->trains[visit->train], visit->movement,
                                     rail::kTimetabledRoute);
  }
  return pin;
}

// For each two trains whose order `schedule` has changed, the pin that does most to restore it.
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

// For each train that is held for another, the pin that lets it go first; the longest wait first.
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

rail::Event ToEvent(const rail::OrderPin& pin) { return {.kind = pin}; }

auto UnmetOverrides(const rail::Schedule& schedule) {
  return std::ranges::count(schedule.alerts, rail::Alert::Kind::kOverrideNotMet,
                            &rail::Alert::kind);
}

class Inquiry {
 public:
  Inquiry(const Standpoint& standpoint, const WhatIfQuestion& question)
      : standpoint_(standpoint),
        question_(question),
        deadline_(Clock::now() + question.settings.time_limit),
        events_(standpoint.events) {
    events_.insert(events_.end(), question.events.begin(), question.events.end());
  }

  WhatIfAnswer Answer() {
    const auto rescheduler = Continue(standpoint_.published, standpoint_.published_under_wall_clock,
                                      standpoint_.covered, standpoint_.events.size());
    for (const rail::Event& event : question_.events) {
      if (question_.stop.stop_requested()) return {};
      rescheduler->Configure(Share(2));
      if (event.is_override()) {
        if (Clock::now() > deadline_ + advice::kVettingTime) throw advice::VettingTimeout();
        rescheduler->Vet(event);
      }
      rescheduler->Apply(event);
    }
    schedule_ = Solve(*rescheduler, question_.alternatives == 0 ? 1 : 2);
    return {.schedule = schedule_, .alternatives = Alternatives()};
  }

 private:
  struct Branch {
    Pins pins;
    rail::Schedule schedule;
    bool explored = false;
  };

  // A rescheduler that has the first `count` events, and has published `from` for `covered` of
  // them.
  std::unique_ptr<Rescheduler> Continue(const rail::Schedule& from, bool under_wall_clock,
                                        size_t covered, size_t count) const {
    auto rescheduler = std::make_unique<Rescheduler>(standpoint_.timetable, Share(1));
    for (size_t i = 0; i < covered; ++i) rescheduler->Apply(events_[i]);
    if (!from.trains.empty()) {
      if (under_wall_clock && standpoint_.wall && from.now) rescheduler->Advance(*from.now);
      try {
        rescheduler->Resume(from);
      } catch (const std::runtime_error&) {
        return Continue({}, false, 0, count);
      }
    }
    for (size_t i = covered; i < count; ++i) rescheduler->Apply(events_[i]);
    if (standpoint_.wall) rescheduler->Advance(*standpoint_.wall);
    return rescheduler;
  }

  // The settings, with one of `parts` equal shares of the time that is left.
  rail::Settings Share(std::int64_t parts) const {
    rail::Settings settings = question_.settings;
    settings.time_limit =
        std::max(std::chrono::milliseconds(1),
                 std::chrono::floor<std::chrono::milliseconds>((deadline_ - Clock::now()) / parts));
    return settings;
  }

  rail::Schedule Solve(Rescheduler& rescheduler, std::int64_t parts) const {
    rescheduler.Configure(Share(parts));
    return rescheduler.Solve({.threads = question_.threads, .stop = question_.stop});
  }

  bool InTime() const { return Clock::now() < deadline_ && !question_.stop.stop_requested(); }
  bool MayGoOn() const { return InTime() && std::ssize(tried_) < kMostTries; }

  // Tries every single change to the schedule. While that gives too few, changes the best further.
  std::vector<Alternative> Alternatives() {
    if (question_.alternatives == 0) return {};
    std::vector<Pins> tries;
    if (!standpoint_.published.trains.empty()) {
      const Pins published = PublishedOrders(standpoint_.published, schedule_);
      if (published.size() > 1) tries.push_back(published);
      for (const rail::OrderPin& pin : published) tries.push_back({pin});
    }
    for (const rail::OrderPin& pin : OppositeOrders(schedule_)) tries.push_back({pin});
    TryAll(tries);
    while (std::ssize(found_) < question_.alternatives && MayGoOn()) {
      const auto best = std::ranges::find(found_, false, &Branch::explored);
      if (best == found_.end()) break;
      best->explored = true;
      tries.clear();
      for (const rail::OrderPin& pin : OppositeOrders(best->schedule)) {
        if (std::ranges::count(best->pins, rail::OrderPin{pin.second, pin.first}) > 0) continue;
        tries.emplace_back(best->pins).push_back(pin);
      }
      TryAll(tries);
    }

    std::vector<Alternative> alternatives;
    for (Branch& branch : found_) {
      if (std::ssize(alternatives) == question_.alternatives) break;
      Alternative& alternative = alternatives.emplace_back();
      for (const rail::OrderPin& pin : branch.pins) alternative.overrides.push_back(ToEvent(pin));
      alternative.schedule = std::move(branch.schedule);
    }
    return alternatives;
  }

  void TryAll(std::span<const Pins> tries) {
    for (; !tries.empty() && MayGoOn(); tries = tries.subspan(1)) {
      const Pins& pins = tries.front();
      const auto same = [&](const Pins& other) { return std::ranges::is_permutation(pins, other); };
      if (std::ranges::any_of(tried_, same)) continue;
      tried_.push_back(pins);
      Try(pins, 1 + std::min<std::int64_t>(std::ssize(tries), question_.alternatives));
    }
  }

  void Try(const Pins& pins, std::int64_t parts) {
    const auto rescheduler = Continue(schedule_, true, events_.size(), events_.size());
    try {
      for (const rail::OrderPin& pin : pins) {
        if (!InTime()) return;
        rescheduler->Configure(Share(parts));
        rescheduler->Vet(ToEvent(pin));
        rescheduler->Apply({.kind = pin, .id = "(alternative)"});
      }
    } catch (const rail::InputError&) {
      return;
    }
    Keep({.pins = pins, .schedule = Solve(*rescheduler, parts)});
  }

  // Keeps `found_` in order, and of those that have the same orders only the best.
  void Keep(Branch branch) {
    const auto alike = [&](const rail::Schedule& other) {
      return rail::RoutesOf(other.trains) == rail::RoutesOf(branch.schedule.trains) &&
             Reversals(other, branch.schedule).empty();
    };
    if (UnmetOverrides(branch.schedule) > UnmetOverrides(schedule_) || alike(schedule_)) return;
    const auto rank = [](const Branch& any) {
      const rail::Summary& summary = any.schedule.summary;
      return std::tuple(summary.objective_value, summary.figures.total_delay, any.pins.size());
    };
    const auto as_good = [&](const Branch& other) {
      return rank(other) <= rank(branch) && alike(other.schedule);
    };
    if (std::ranges::any_of(found_, as_good)) return;
    std::erase_if(found_, [&](const Branch& other) { return alike(other.schedule); });
    const auto place = std::ranges::upper_bound(found_, rank(branch), {}, rank);
    found_.insert(place, std::move(branch));
  }

  const Standpoint& standpoint_;
  const WhatIfQuestion& question_;
  const Clock::time_point deadline_;
  std::vector<rail::Event> events_;  // The day's, and then the question's.
  rail::Schedule schedule_;
  std::vector<Pins> tried_;
  std::vector<Branch> found_;
};

}  // namespace

WhatIfAnswer WhatIf(const Standpoint& standpoint, const WhatIfQuestion& question) {
  if (question.alternatives < 0 || question.alternatives > kMaxAlternatives) {
    throw rail::InputError(fmt::format("ask for up to {} alternatives", kMaxAlternatives));
  }
  return Inquiry(standpoint, question).Answer();
}

}  // namespace meetpass
