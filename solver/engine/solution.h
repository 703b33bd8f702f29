#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "solver/engine/problem.h"

namespace meetpass::engine {

// A second, and below it ticks that order what happens within that second. A train that follows
// another with no release time is one tick behind it, so a swap shows as a cycle of positive
// length.
using Instant = std::int64_t;

inline constexpr int kTickBits = 24;
inline constexpr Instant kTicksPerSecond = Instant{1} << kTickBits;

constexpr Instant ToInstant(Seconds seconds) { return seconds * kTicksPerSecond; }
constexpr Seconds ToSeconds(Instant instant) { return instant >> kTickBits; }

// Whether some release time is zero. If none is, every instant is a whole second.
inline bool UsesTicks(const Problem& problem) {
  return std::ranges::any_of(problem.needs, [](const Need& need) {
    return !need.blockage && (need.release_same_way == 0 || need.release_other_way == 0);
  });
}

// The start of an operation that is off its train's route. Its needs have no resources.
inline constexpr Instant kSkipped = -1;

// A start for every operation and a resource for every need.
struct Plan {
  std::vector<Instant> starts;
  std::vector<Resource> resources;
};

// With every operation skipped.
inline Plan EmptyPlan(const Problem& problem) {
  return {std::vector<Instant>(problem.operations.size(), kSkipped),
          std::vector<Resource>(problem.needs.size(), kNoResource)};
}

inline Cost CostOf(const Problem& problem, OperationId id, Instant start) {
  const Operation& operation = problem.operations[id];
  if (start == kSkipped) return {};
  return problem.tariffs[operation.tariff].At(ToSeconds(start) - operation.due);
}

// Whether an operation keeps its planned start and resources.
inline bool IsFixed(const Problem& problem, const Plan& plan, OperationId id) {
  const Instant start = plan.starts[id];
  return start != kSkipped && (start < ToInstant(problem.now) || problem.operations[id].settled);
}

// How many resources each pool has. `plan`, if any, may hold some that no need could choose, as
// when a train is reported on a track that it may not use.
inline std::vector<int> WidthsOfPools(const Problem& problem, const Plan* plan) {
  std::vector<int> widths(problem.pools);
  for (NeedId id = 0; id < std::ssize(problem.needs); ++id) {
    const Need& need = problem.needs[id];
    const int planned = plan != nullptr ? plan->resources[id] + 1 : 0;
    widths[need.pool] =
        std::max({widths[need.pool], planned, static_cast<int>(std::bit_width(need.choices))});
  }
  return widths;
}

inline bool Holds(const Link& link, const Plan& plan) {
  return plan.starts[link.tail] != kSkipped &&
         plan.starts[link.tail] + ToInstant(link.lag) <= plan.starts[link.head];
}

// One train's part of a plan.
struct Run {
  TrainId train = 0;
  std::vector<Instant> starts;
  std::vector<Resource> resources;

  bool operator==(const Run&) const = default;
};

// A plan, given as the trains in which it differs from the plan in force.
struct Solution {
  std::vector<Run> runs;
  Cost cost;
  // How many orders and resources of the plan in force it changes.
  std::int64_t changes = 0;
};

// `plan` as the solution changes it.
inline void Apply(const Problem& problem, const Solution& solution, Plan& plan) {
  for (const Run& run : solution.runs) {
    std::ranges::copy(run.starts, plan.starts.begin() + problem.trains[run.train].begin);
    std::ranges::copy(run.resources, plan.resources.begin() + NeedsOf(problem, run.train).begin);
  }
}

inline Plan PlanAfter(const Problem& problem, const Solution& solution, Plan plan) {
  Apply(problem, solution, plan);
  return plan;
}

inline Run RunOf(const Problem& problem, const Plan& plan, TrainId train) {
  const Range operations = problem.trains[train];
  const Range needs = NeedsOf(problem, train);
  return {train,
          {plan.starts.begin() + operations.begin, plan.starts.begin() + operations.end},
          {plan.resources.begin() + needs.begin, plan.resources.begin() + needs.end}};
}

// A whole plan as a solution. Its changes are not counted, so it wins no tie.
inline Solution SolutionOf(const Problem& problem, const Plan& plan) {
  Solution solution{.changes = std::numeric_limits<std::int64_t>::max()};
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    solution.runs.push_back(RunOf(problem, plan, train));
  }
  for (OperationId id = 0; id < std::ssize(plan.starts); ++id) {
    solution.cost += CostOf(problem, id, plan.starts[id]);
  }
  return solution;
}

}  // namespace meetpass::engine
