#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "solver/core/baseline.h"
#include "solver/core/board.h"
#include "solver/routing/chains.h"
#include "solver/search/search.h"

namespace meetpass::solver {

// Solves chains with the search or with CBC, in as many sittings as it takes. Not thread-safe.
class ChainSolver {
 public:
  // `chains` must outlive the solver.
  explicit ChainSolver(const Chains& chains);

  // Looks for solutions that cost less than `cap`, until there is no better one or the deadline
  // comes. `method` is kSearch or kCbc. Throws milp::WorkerError.
  void Run(Author method, Cost cap, std::chrono::steady_clock::time_point deadline,
           const KeepGoing& keep_going);

  const Board& board() const { return board_; }
  // Writes the best solution into a plan for the original problem. False if none has been found.
  bool Lift(Plan& plan) const;

 private:
  const Chains& chains_;
  Baseline baseline_;
  std::optional<Root> root_;
  Board board_;
  std::optional<Search> search_;
  std::vector<Disjunction> conflicts_;  // CBC's.
};

}  // namespace meetpass::solver
