#include "solver/day/model/solve.h"

#include <algorithm>
#include <cassert>
#include <optional>

#include "solver/day/diversions/choice.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/steadiness.h"

namespace meetpass::day {
namespace {

using rail::TrainIndex;

// Keeping the published orders is tried for this long even when the time is up.
constexpr std::chrono::milliseconds kLeastPreparation(50);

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
  optimum.summary.objective_value =
      (buffered->cost + instance.formulation().DiversionCosts()).tier(0);
  optimum.solution = *std::move(buffered);
}

// Gives CBC those conflicts of earlier solves whose movements are still run, and in one place.
void Remind(Instance& instance, std::span<const Conflict> conflicts) {
  const engine::Problem& problem = instance.formulation().problem();
  for (const Conflict& conflict : conflicts) {
    engine::Disjunction ways;
    for (const auto& [first, second] : conflict) {
      const engine::Range ones = NeedsOf(problem, first.train);
      const engine::Range others = NeedsOf(problem, second.train);
      if (first.movement >= ones.size() || second.movement >= others.size()) break;
      const engine::Order way = {ones.begin + first.movement, others.begin + second.movement};
      if (problem.needs[way.first].pool == problem.needs[way.second].pool) ways.push_back(way);
    }
    std::ranges::sort(ways);
    if (ways.size() == conflict.size()) instance.portfolio().conflicts().push_back(std::move(ways));
  }
}

// CBC's conflicts between the movements of trains. Those with closures and links are soon met
// again.
std::vector<Conflict> ConflictsOf(Instance& instance) {
  const engine::Workspace& workspace = instance.baseline().workspace();
  const auto visit = [&](engine::NeedId need) {
    const TrainIndex train = workspace.train(need);
    return rail::Visit{train, need - NeedsOf(workspace.problem(), train).begin};
  };
  std::vector<Conflict> conflicts;
  for (const engine::Disjunction& ways : instance.portfolio().conflicts()) {
    const auto is_of_trains = [&](engine::Order way) {
      return !way.is_link() && !workspace.problem().needs[way.first].blockage;
    };
    if (!std::ranges::all_of(ways, is_of_trains)) continue;
    Conflict& conflict = conflicts.emplace_back();
    for (const engine::Order way : ways) conflict.emplace_back(visit(way.first), visit(way.second));
  }
  return conflicts;
}

Outcome OutcomeOf(RoutedDay& day, const Optimum& optimum, const Memory& memory) {
  Instance& instance = day.instance();
  const Past& past = day.prepared().past;
  Outcome outcome{.schedule = {.now = day.situation().now(),
                               .summary = optimum.summary,
                               .timetable = day.situation().timetable()},
                  .courses = instance.CoursesOf(instance.PlanAfter(optimum.solution)),
                  .warnings = WarnOfReports(day.evidence(), past),
                  .memory = {TrackOverdue(day.situation(), past, memory.overdue)},
                  .has_optimum = optimum.proven != nullptr};
  for (TrainIndex train = 0; train < std::ssize(outcome.courses); ++train) {
    Course& course = outcome.courses[train];
    assert(std::ranges::is_sorted(course.times));
    course.route = day.timetable().trains[train].route;
    auto run = std::make_shared<rail::ScheduledTrain>(
        rail::ScheduledTrain{{course.times.begin(), course.times.end()},
                             course.tracks,
                             course.stranded,
                             course.route,
                             course.on_unknown_track});
    for (rail::Seconds& time : run->times) time = engine::ToSeconds(time);
    outcome.schedule.trains.push_back(std::move(run));
    if (past.trains[train].taken_back) outcome.schedule.taken_back.push_back(train);
  }
  AddAlerts(day.situation(), day.prepared(), outcome.memory.overdue, outcome.schedule);
  if (day.prepared().hurried) {
    outcome.has_optimum = false;
    outcome.schedule.summary.warnings.emplace_back(
        "a first schedule was hard to find in time, so this one may give up more than it must");
  }
  if (!outcome.has_optimum) return outcome;
  for (std::vector<engine::TrainId> trains : optimum.coupled) {
    // After the trains come closures and clock times.
    std::erase_if(trains,
                  [&](engine::TrainId train) { return train >= std::ssize(outcome.courses); });
    outcome.coupled.emplace_back(trains.begin(), trains.end());
  }
  if (optimum.summary.proved_by) return outcome;
  const std::vector<Course> best = instance.CoursesOf(instance.PlanAfter(*optimum.proven));
  for (TrainIndex train = 0; train < std::ssize(best); ++train) {
    if (best[train].times != outcome.courses[train].times) outcome.steadied.push_back(train);
  }
  return outcome;
}

}  // namespace

Outcome Solve(const Evidence& evidence, const Memory& memory, bool same_buffer, Budget& budget,
              const std::function<void(const Outcome&)>& on_progress) {
  rail::Settings settings = evidence.settings;
  if (evidence.published.trains.empty()) settings.minimum_gain = 0;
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
    const RoutedDay::Terms terms{evidence.situation,
                                 settings,
                                 evidence.reopens_past,
                                 dropped,
                                 {at_least(kLeastPreparation), thorough}};
    RoutedDay day(terms, evidence.published);
    // With no time to solve again, what was found with the connections must do without them.
    if (!dropped.empty() && !budget.left()) FallBackOn(its_routes, best_so_far, day);
    Remind(day.instance(), memory.conflicts);
    Optimum optimum =
        OptimiseWithRoutes(day, settings, budget, [&](RoutedDay& on, const Optimum& interim) {
          on_progress(OutcomeOf(on, interim, memory));
        });
    Instance& instance = day.instance();
    if (DropConnections(day.prepared(), optimum.solution, dropped)) {
      best_so_far = instance.PlanAfter(optimum.solution);
      its_routes = rail::RoutesOf(day.timetable());
      continue;
    }
    if (settings.buffer > 0) {
      AddBuffers(instance, settings,
                 same_buffer ? instance.PlanOf(day.evidence().published, day.prepared().past).starts
                             : std::vector<engine::Instant>(),
                 optimum);
    }
    Outcome outcome = OutcomeOf(day, optimum, memory);
    outcome.memory.conflicts = ConflictsOf(instance);
    return outcome;
  }
}

}  // namespace meetpass::day
