#pragma once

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

  // Leaves the lineup at the best that it has seen.
  void Round(const KeepGoing& keep_going);
  std::int64_t work() const { return moves_.work(); }

 private:
  Lineup& lineup_;
  std::mt19937 random_;
  Moves moves_;
};

}  // namespace meetpass::solver
