#include "solver/what_if.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "solver/advice/reordering.h"
#include "solver/advice/vetting.h"
#include "solver/rail/input_error.h"
#include "solver/rail/routes.h"
#include "solver/rescheduler.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;
using advice::Pins;

// Of sets of pins, so that a large railway does not use up every time limit.
constexpr int kMostTries = 60;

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
        deadline_(Clock::now() + question.settings.time_limit) {}

  WhatIfAnswer Answer() {
    const auto rescheduler = At(standpoint_);
    for (const rail::Event& event : question_.events) {
      if (question_.stop.stop_requested()) return {};
      rescheduler->Configure(Share(2));
      if (event.is_override()) {
        if (Clock::now() > deadline_ + advice::kVettingTime) advice::RefuseAsTooSlow();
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

  std::unique_ptr<Rescheduler> At(const Standpoint& standpoint) const {
    auto rescheduler = std::make_unique<Rescheduler>(standpoint.timetable, Share(1));
    rescheduler->Continue(standpoint);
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
    after_ = standpoint_;
    after_.events.insert(after_.events.end(), question_.events.begin(), question_.events.end());
    after_.published = schedule_;
    after_.covered = after_.events.size();
    after_.published_under_wall_clock = true;
    std::vector<Pins> tries;
    if (!standpoint_.published.trains.empty()) {
      const Pins published = advice::PublishedOrders(standpoint_.published, schedule_);
      if (published.size() > 1) tries.push_back(published);
      for (const rail::OrderPin& pin : published) tries.push_back({pin});
    }
    for (const rail::OrderPin& pin : advice::OppositeOrders(schedule_)) tries.push_back({pin});
    TryAll(tries);
    while (std::ssize(found_) < question_.alternatives && MayGoOn()) {
      const auto best = std::ranges::find(found_, false, &Branch::explored);
      if (best == found_.end()) break;
      best->explored = true;
      tries.clear();
      for (const rail::OrderPin& pin : advice::OppositeOrders(best->schedule)) {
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
    const auto rescheduler = At(after_);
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
             advice::Reversals(other, branch.schedule).empty();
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
  rail::Schedule schedule_;
  Standpoint after_;  // With the question's events, and `schedule_` published.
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
