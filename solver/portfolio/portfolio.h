#pragma once

#include <chrono>
#include <vector>

#include "solver/core/baseline.h"
#include "solver/core/board.h"
#include "solver/rail/settings.h"

namespace meetpass {

// Runs a method, or several side by side. Not thread-safe.
class Portfolio {
 public:
  struct Task {
    rail::Method method;
    int threads;  // Zero for all that are available.
    std::chrono::steady_clock::time_point deadline;
    solver::ConflictFinder& finder;  // On a workspace that stands at the root.
    const solver::Root& root;
    solver::Board& board;
    const solver::KeepGoing& keep_going;  // Asked on the calling thread only.
  };

  // Returns when the board is closed or `keep_going` says stop. If CBC fails, the board gets a
  // warning and keeps what it has.
  void Run(const Task& task);

 private:
  void RunCbc(const Task& task, solver::ConflictFinder& finder,
              const solver::KeepGoing& keep_going);
  void RunSearch(const Task& task);

  std::vector<solver::Disjunction> conflicts_;  // CBC's, from one solve to the next.
};

}  // namespace meetpass
