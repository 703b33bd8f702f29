#pragma once

#include <chrono>
#include <cstdint>
#include <random>

#include "solver/annealing/lineup.h"
#include "solver/annealing/moves.h"
#include "solver/core/board.h"

namespace meetpass::solver {

// Simulated annealing in rounds. Each heats some trains that belong together and lets them cool;
// what it leaves is kept only if it is no worse. Not thread-safe.
class Annealer {
 public:
  // `lineup` must hold a solution whenever a round begins, and outlive the annealer.
  Annealer(Lineup& lineup, std::uint32_t seed);

  // Leaves the lineup at the best that it has seen. It cools faster if it must, to be done by the
  // deadline; if that is far off, the round is the same on every run.
  void Round(std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);
  std::int64_t work() const { return moves_.work(); }

 private:
  void Rebuild(const KeepGoing& keep_going);
  void Anneal(std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);

  Lineup& lineup_;
  std::mt19937 random_;
  Moves moves_;
  std::int64_t made_ = 0;        // Moves.
  std::int64_t rebuilding_ = 0;  // Its part of the work.
};

}  // namespace meetpass::solver
