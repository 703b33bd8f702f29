#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/problem/problem.h"

namespace meetpass::solver {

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

// One train's part of a plan.
struct Run {
  TrainId train = 0;
  std::vector<Instant> starts;
  std::vector<Resource> resources;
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

}  // namespace meetpass::solver
