#include "solver/day/planner.h"

#include <algorithm>
#include <utility>

#include "solver/day/alerts.h"
#include "solver/day/diversions/choice.h"
#include "solver/engine/cbc/reference.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/keep_orders.h"
#include "solver/engine/search/steadiness.h"

namespace meetpass::day {
namespace {

using rail::TrainIndex;

// Keeping the published orders is tried for this long even when the time is up.
constexpr std::chrono::milliseconds kLeastPreparation(50);

bool ArePlain(const rail::Settings& settings) {
  return settings.commitment_window == 0 && settings.buffer == 0;
}

rail::Schedule Build(Instance& instance, const rail::Situation& situation, const Optimum& optimum) {
  rail::Schedule schedule = instance.builder().Build(instance.baseline().plan(), optimum.solution);
  const rail::Figures figures = schedule.summary.figures;
  schedule.summary = optimum.summary;
  schedule.summary.figures = figures;
  schedule.now = situation.now();
  return schedule;
}

// Adds to `dropped` the kept connections whose first train comes too late. False if there is none.
bool DropConnections(const Preparation& prepared, const engine::Solution& solution,
                     std::vector<int>& dropped) {
  const Formulation& formulation = prepared.instance->formulation();
  const size_t before = dropped.size();
  std::optional<engine::Plan> plan;
  for (const Demand& demand : prepared.kept) {
    if (demand.connection == nullptr) continue;
    if (!plan) plan = prepared.instance->PlanAfter(solution);
    const rail::Visit from = demand.connection->from;
    const engine::Instant arrival =
        plan->starts[formulation.problem().trains[from.train].begin + from.movement];
    if (engine::ToSeconds(arrival) > LatestArrival(*formulation.timetable(), *demand.connection)) {
      dropped.push_back(demand.ConnectionIn(*formulation.timetable()));
    }
  }
  return dropped.size() > before;
}

// Takes the routes and the orders of a plan for the same past, as far as they can be kept.
void FallBackOn(const std::vector<rail::Route>& routes, const engine::Plan& plan, RoutedDay& day) {
  if (routes != rail::RoutesOf(day.timetable())) {
    std::optional<RoutedDay> other = day.On(routes);
    if (!other) return;
    day = *std::move(other);
  }
  day.instance().KeepOrders(plan, day.terms().patience.for_orders);
}

// `published` holds the starts to stay with, or nothing.
void AddBuffers(Instance& instance, const rail::Settings& settings,
                std::span<const engine::Instant> published, Optimum& optimum) {
  const engine::Plan plan = instance.PlanAfter(optimum.solution);
  const Instance::Relaxed relaxed(instance.baseline());
  engine::Path path(instance.baseline().finder(), *relaxed.root());
  auto buffered =
      engine::AddBuffers(path, plan, {settings.buffer, settings.buffer_allowance, published});
  if (!buffered || buffered->cost <= optimum.solution.cost) return;
  if (buffered->cost.proven_part() > optimum.solution.cost.proven_part()) {
    optimum.summary.proved_by.reset();
    optimum.summary.warnings.emplace_back("some delay is accepted for the sake of buffers");
  }
  optimum.summary.objective_value = (buffered->cost + instance.formulation().Tolls()).tier(0);
  optimum.solution = *std::move(buffered);
}

}  // namespace

void Planner::Note(const rail::Event& event, const rail::Event* replaced) {
  const auto calm = [](const rail::Event& any) {
    return any.is_pin() || any.as<rail::Withdrawal>();
  };
  reopens_past_ |= !calm(event) || (replaced != nullptr && !calm(*replaced));
  const auto* disturbance = event.as<rail::Disturbance>();
  updatable_ &= disturbance != nullptr && replaced == nullptr;
  if (updatable_) instance_->formulation().Touch(disturbance->train);
}

void Planner::Stir() {
  reopens_past_ = true;
  updatable_ = false;
}

void Planner::Confirm(const rail::Situation& situation) {
  now_ = situation.now();
  reopens_past_ = false;
}

void Planner::Resume(const rail::Situation& situation, const rail::Schedule& schedule) {
  Past past;
  for (const auto& train : schedule.trains) {
    Course& course = past.trains.emplace_back().course;
    std::ranges::transform(train->times, std::back_inserter(course.times), engine::ToInstant);
    course.tracks = train->tracks;
    course.stranded = train->stranded;
    course.route = train->route;
    course.on_unknown_track = train->on_unknown_track;
  }
  // Where reports or closures excuse conflicts, the order within a second is left to be guessed.
  if (IsPlain(situation) && past.trains.size() == situation.timetable()->trains.size()) {
    Formulation formulation(situation, {}, past, {});
    if (const auto plan = engine::Sequence(formulation.problem(), formulation.TakeWish())) {
      for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
        std::vector<engine::Instant>& times = past.trains[train].course.times;
        std::copy_n(plan->starts.begin() + formulation.problem().trains[train].begin, times.size(),
                    times.begin());
      }
    }
  }
  *this = {};
  resumed_.timetable = schedule.timetable;
  for (Progress& progress : past.trains) resumed_.trains.push_back(std::move(progress.course));
  now_ = situation.now();
}

Published Planner::published() const {
  if (!instance_) return {resumed_.timetable, resumed_.trains, now_};
  return {instance_->formulation().timetable(), instance_->Courses(), now_};
}

bool Planner::HorizonMoves(const rail::Situation& situation, const rail::Settings& settings) const {
  return instance_ && instance_->formulation().HorizonMoves(situation, settings);
}

rail::Schedule Planner::Solve(const rail::Situation& situation, const rail::Settings& settings,
                              Budget& budget, const Listener& on_progress) {
  rail::Schedule schedule;
  if (updatable_ && ArePlain(settings) && !situation.follows_wall_clock()) {
    const Optimum optimum = Optimise(
        *instance_, situation, settings, budget,
        [&](const Optimum& interim) { on_progress(Build(*instance_, situation, interim)); });
    schedule = Build(*instance_, situation, optimum);
    instance_->Adopt(optimum.solution);
  } else {
    Outcome outcome = SolveAfresh(situation, settings, reopens_past_, budget, on_progress);
    instance_ = std::move(outcome.instance);
    schedule = std::move(outcome.schedule);
    overdue_ = std::move(outcome.overdue);
    resumed_ = {};
    updatable_ = IsPlain(situation) && ArePlain(settings);
  }
  buffer_ = settings.buffer;
  Confirm(situation);
  return schedule;
}

rail::Schedule Planner::Try(const rail::Situation& situation, const rail::Settings& settings,
                            Budget budget) const {
  budget.next_progress = Budget::Clock::time_point::max();
  return SolveAfresh(situation, settings, /*reopens_past=*/true, budget, nullptr).schedule;
}

Planner::Outcome Planner::SolveAfresh(const rail::Situation& situation, rail::Settings settings,
                                      bool reopens_past, Budget& budget,
                                      const Listener& on_progress) const {
  if (!has_published()) settings.minimum_gain = 0;
  const auto build = [&](RoutedDay& day, const Optimum& optimum) {
    const Past& past = day.prepared().past;
    Outcome outcome{.schedule = Build(day.instance(), situation, optimum),
                    .overdue = TrackOverdue(day.situation(), past, overdue_)};
    AddAlerts(day.situation(), day.prepared(), outcome.overdue, outcome.schedule);
    std::ranges::copy(WarnOfReports(day.evidence(), past),
                      std::back_inserter(outcome.schedule.summary.warnings));
    if (day.prepared().hurried) {
      outcome.schedule.summary.warnings.emplace_back(
          "a first schedule was hard to find in time, so this one may give up more than it must");
    }
    return outcome;
  };
  std::vector<int> dropped;
  engine::Plan best_so_far;
  std::vector<rail::Route> its_routes;
  const auto at_least = [&](Budget::Clock::duration time) -> engine::KeepGoing {
    return [&budget, end = Budget::Clock::now() + time] {
      return Budget::Clock::now() < end || budget.left();
    };
  };
  const engine::KeepGoing thorough = at_least(budget.patience);
  while (true) {
    const RoutedDay::Terms terms{
        situation, settings, reopens_past, dropped, {at_least(kLeastPreparation), thorough}};
    RoutedDay day(terms, published());
    // With no time to solve again, what was found with the connections must do without them.
    if (!dropped.empty() && !budget.left()) FallBackOn(its_routes, best_so_far, day);
    if (instance_) day.instance().builder().Inherit(instance_->builder());
    Optimum optimum = OptimiseWithRoutes(
        day, settings, budget,
        [&](RoutedDay& on, const Optimum& interim) { on_progress(build(on, interim).schedule); });
    Instance& instance = day.instance();
    if (DropConnections(day.prepared(), optimum.solution, dropped)) {
      best_so_far = instance.PlanAfter(optimum.solution);
      its_routes = rail::RoutesOf(day.timetable());
      continue;
    }
    if (settings.buffer > 0) {
      const bool stay = buffer_.value_or(settings.buffer) == settings.buffer;
      AddBuffers(instance, settings,
                 stay ? instance.PlanOf(day.evidence().published, day.prepared().past).starts
                      : std::vector<engine::Instant>(),
                 optimum);
    }
    Outcome outcome = build(day, optimum);
    instance.Adopt(optimum.solution);
    outcome.instance = std::move(day).TakeInstance();
    return outcome;
  }
}

void Planner::WriteReferenceLp(const rail::Situation& situation, const rail::Settings& settings,
                               std::ostream& out) const {
  const RoutedDay::Terms terms{situation, settings, reopens_past_};
  RoutedDay day(terms, published());
  day.instance().Update(day.situation(), settings);
  engine::WriteReferenceLp(day.instance().baseline().workspace(), out);
}

}  // namespace meetpass::day
