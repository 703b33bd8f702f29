#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

struct NetworkResult {
  std::optional<Plan> plan;  // The best, with kSkipped for what is off the routes.
  Cost cost = Cost::Infinite();
  Cost bound;  // Infinite if there is no solution.
  Author found_by = Author::kPropagation;
  Author bounded_by = Author::kPropagation;
  // By how much each has lowered the cost since the first solution.
  std::map<Author, Cost> gains;
  std::vector<std::string> warnings;

  bool proven() const { return bound.proven_part() >= cost.proven_part(); }
};

struct NetworkOptions {
  std::chrono::steady_clock::time_point deadline;
  // A valid plan to start from, which also says when and where the fixed operations are. Without
  // one, nothing in the problem may be fixed or linked.
  const Plan* plan = nullptr;
  // kAuto, or kSearch or kCbc to do without the other.
  Method method = Method::kAuto;
  int threads = 0;  // Zero for all that are available.
  std::uint32_t seed = 0;
  std::stop_token stop;
  // Hears of the first solution at once, and then of better costs and bounds, at most once in an
  // interval. It is called on the caller's thread.
  std::function<void(const NetworkResult&)> on_progress;
  std::chrono::milliseconds progress_interval{1000};
};

// Solves a problem in its general form, choosing routes as well as orders, until the proof, the
// deadline or a stop. A clause binds only where all the operations of its links are on the routes.
NetworkResult SolveNetwork(const Problem& problem, const NetworkOptions& options);

}  // namespace meetpass::engine
