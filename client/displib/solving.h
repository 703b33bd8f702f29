#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/displib/format.h"
#include "solver/portfolio/network.h"

namespace meetpass::displib {

// How a solve stood at one time.
struct Progress {
  std::chrono::duration<double> elapsed{};
  std::optional<std::int64_t> cost;  // Of the best solution that the checker has passed.
  std::int64_t bound = 0;
  solver::Author found_by = solver::Author::kPropagation;
  solver::Author bounded_by = solver::Author::kPropagation;

  bool proven() const { return cost && bound >= *cost; }
};

struct Outcome {
  std::optional<Solution> best;  // The checker has passed it.
  bool infeasible = false;       // Proven so.
  Progress progress;
  std::vector<Progress> history;  // Each change of cost or bound that the solver reported.
  // By how much each has lowered the cost since the first solution.
  std::map<solver::Author, std::int64_t> gains;
  std::vector<std::string> warnings;
};

struct SolveOptions {
  std::chrono::steady_clock::time_point began;  // What times count from.
  NetworkOptions network;                       // But for its `on_progress`.
  // Hears of each entry that the history gains, on the caller's thread. It must not throw.
  std::function<void(const Outcome&)> on_progress;
};

// Solves a valid problem. A plan that the checker rejects is passed over, with a warning.
Outcome Solve(const Problem& problem, const SolveOptions& options);

// "annealing".
std::string_view Name(solver::Author author);

}  // namespace meetpass::displib
