#include "solver/day/day.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "solver/day/confirmation.h"
#include "solver/day/diversions/routed_day.h"

namespace meetpass::day {
namespace {

auto ValueOf(const rail::Schedule& schedule) {
  return std::pair(schedule.summary.objective_value, schedule.summary.figures.total_delay);
}

// Of two schedules for the same events.
bool HaveOnePast(const rail::Schedule& one, const rail::Schedule& other) {
  const auto past = [&](const std::shared_ptr<const rail::ScheduledTrain>& run) {
    const auto end = std::ranges::lower_bound(run->times, one.now.value_or(0));
    return std::vector(run->times.begin(), end);
  };
  return std::ranges::equal(one.trains, other.trains, {}, past, past);
}

}  // namespace

Day::Day(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings)
    : timetable_(std::move(timetable)),
      settings_(settings),
      situation_(timetable_),
      checker_(timetable_) {}

void Day::Apply(const rail::Event& event) {
  Replay::Before before;
  if (const rail::Event* replaced = situation_.Replaced(event)) before.replaced = *replaced;
  if (situation_.is_timed()) before.clock = situation_.now();
  if (const auto* position = event.as<rail::Position>()) {
    before.events = situation_.news(position->visit.train).events;
    before.overdue = planner_.IsOverdue(position->visit.train);
  }
  const Outlook outlook = OutlookAfter(event, situation_);
  situation_.Apply(event);
  replay_.Note(situation_, event, before);
  pending_.push_back(
      {event, std::move(before.replaced), OutlookAfter(event, situation_) == outlook});
}

bool Day::Advance(rail::Seconds wall) {
  situation_.Advance(wall);
  wall_ = std::max(wall, wall_.value_or(0));
  return !planner_.has_published() || !planner_.OvertakenByTheClock(situation_, settings_).empty();
}

void Day::Configure(const rail::Settings& settings) {
  settled_ &= settings == settings_;
  settings_ = settings;
}

void Day::Resume(const rail::Schedule& published) {
  TakePending();
  rail::Schedule schedule{
      .now = situation_.now(), .trains = published.trains, .timetable = situation_.timetable()};
  if (const auto breaches = checker_.Resume(schedule); !breaches.empty()) {
    throw std::runtime_error("the stored schedule breaks a rule: " + breaches.front().message);
  }
  schedule.timetable = rail::OnRoutes(schedule.timetable, rail::RoutesOf(schedule.trains));
  planner_.Resume(situation_, schedule);
  replay_.Remember(situation_, schedule);
  settled_ = false;
}

void Day::ResolveTimetable(Budget budget) {
  if (planner_.has_published()) return;
  budget = {Budget::Clock::now() + settings_.time_limit / 2, budget.threads, budget.stop};
  const rail::Schedule schedule =
      planner_.Solve(rail::Situation(timetable_), settings_, budget, nullptr);
  Check(schedule);
  replay_.Begin(schedule);
}

rail::Schedule Day::Solve(Budget budget, const Planner::Listener& on_progress) {
  if (has_news() || wall_) ResolveTimetable(budget);
  const bool confirmed = NewsChangesNothing();
  TakePending();
  const std::optional<rail::Schedule> superseded = ReplayIfNeeded(budget);
  const auto checked = [&](rail::Schedule schedule) {
    if (superseded) AlertOfChangesWithin(settings_.commitment_window, *superseded, schedule);
    Check(schedule);
    return schedule;
  };
  rail::Schedule schedule = checked(
      confirmed ? planner_.Confirm(situation_)
                : planner_.Solve(situation_, settings_, budget, [&](rail::Schedule interim) {
                    on_progress(checked(std::move(interim)));
                  }));
  settled_ = confirmed || !budget.stop.stop_requested() || schedule.summary.proved_by;
  replay_.Remember(situation_, schedule);
  return schedule;
}

void Day::WriteReferenceLp(std::ostream& out) {
  ResolveTimetable({});
  TakePending();
  planner_.WriteReferenceLp(situation_, settings_, out);
  settled_ = false;
}

void Day::TakePending() {
  for (const auto& [event, replaced, same_outlook] : std::exchange(pending_, {})) {
    checker_.Apply(event);
    planner_.Note(event, replaced ? &*replaced : nullptr);
  }
  if (wall_) checker_.Advance(*std::exchange(wall_, std::nullopt));
}

bool Day::NewsChangesNothing() const {
  const rail::Schedule& published = planner_.published();
  const auto is_fleeting = [](const rail::Alert& alert) {
    return alert.kind == rail::Alert::Kind::kDeadlock || alert.kind == rail::Alert::Kind::kOverdue;
  };
  if (!settled_ || (pending_.empty() && !wall_) || situation_.now() < published.now ||
      replay_.need() != Replay::Need::kNone || std::ranges::any_of(published.alerts, is_fleeting)) {
    return false;
  }
  const RoutedSituation routed(situation_, published);
  const auto bears_out = [&](const Pending& news) {
    return news.same_outlook &&
           BearsOut(rail::Renumber(*situation_.timetable(), news.event, *routed->timetable()),
                    published, *routed);
  };
  return std::ranges::all_of(pending_, bears_out) &&
         planner_.OvertakenByTheClock(situation_, settings_).empty();
}

// Takes the past that there would have been without the mistakes, in half of the budget.
std::optional<rail::Schedule> Day::ReplayIfNeeded(const Budget& budget) {
  const Replay::Need need = replay_.need();
  if (need == Replay::Need::kNone) return std::nullopt;
  const auto share = [&, whole = budget.deadline - Budget::Clock::now()](int parts) {
    return Budget{.deadline = Budget::Clock::now() + whole / parts,
                  .threads = budget.threads,
                  .stop = budget.stop,
                  .patience = budget.patience};
  };
  Planner planner = replay_.Run(situation_, settings_, share(4));
  const auto outcome = [&](const Planner& any) {
    return any.Try(situation_, {}, settings_, share(8));
  };
  if (need == Replay::Need::kIfBetter && ValueOf(outcome(planner_)) <= ValueOf(outcome(planner)))
    return std::nullopt;
  // A mistake that has left no mark on the past is no reason to break a commitment.
  if (settings_.commitment_window > 0 && HaveOnePast(outcome(planner_), outcome(planner)))
    return std::nullopt;
  return std::exchange(planner_, std::move(planner)).published();
}

void Day::Check(const rail::Schedule& schedule) {
  if (const auto breaches = checker_.Accept(schedule, settings_); !breaches.empty()) {
    throw std::logic_error(fmt::format("the checker refused a schedule under rule {}: {}",
                                       breaches.front().rule, breaches.front().message));
  }
}

}  // namespace meetpass::day
