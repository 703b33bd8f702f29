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
#include "solver/engine/portfolio/network.h"
#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::displib {

// A valid DISPLIB problem as the solver takes it, and the way back. Each resource is a pool of its
// own. An operation that needs several tariffs becomes a chain of copies, one for each, of which
// only the last takes time.
class Translation {
 public:
  explicit Translation(const Problem& source);

  const engine::Problem& problem() const { return problem_; }

  // They cost no more than the plan does.
  std::vector<Event> ToEvents(const engine::Plan& plan) const;

 private:
  engine::Problem problem_;
  // By train and operation of the source, the first of the operations that stand for it.
  std::vector<std::vector<engine::OperationId>> firsts_;
};

// How a solve stood at one time.
struct Progress {
  std::chrono::duration<double> elapsed{};
  std::optional<std::int64_t> cost;  // Of the best solution that the checker has passed.
  std::int64_t bound = 0;
  engine::Author found_by = engine::Author::kPropagation;
  engine::Author bounded_by = engine::Author::kPropagation;

  bool proven() const { return cost && bound >= *cost; }
};

struct Outcome {
  std::optional<Solution> best;  // The checker has passed it.
  bool infeasible = false;       // Proven so.
  Progress progress;
  std::vector<Progress> history;  // Each change of cost or bound that the solver reported.
  // By how much each has lowered the cost since the first solution.
  std::map<engine::Author, std::int64_t> gains;
  std::vector<std::string> warnings;
};

struct SolveOptions {
  std::chrono::steady_clock::time_point began;  // What times count from.
  engine::NetworkOptions network;               // But for its `on_progress`.
  // Hears of each entry that the history gains, on the caller's thread. It must not throw.
  std::function<void(const Outcome&)> on_progress;
};

// Solves a valid problem. A plan that the checker rejects is passed over, with a warning.
Outcome Solve(const Problem& problem, const SolveOptions& options);

// "annealing".
std::string_view Name(engine::Author author);

}  // namespace meetpass::displib
