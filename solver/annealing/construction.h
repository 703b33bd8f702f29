#pragma once

#include <optional>
#include <random>
#include <vector>

#include "solver/annealing/lineup.h"
#include "solver/annealing/pathfinder.h"
#include "solver/core/board.h"

namespace meetpass::solver {

// Looks for a first solution by putting in one train at a time, each by its cheapest way. Those
// that must start on a track hold it from the outset. A train that finds no way goes earlier in the
// next attempt. Nothing in the problem may be fixed or linked. Not thread-safe.
class Construction {
 public:
  Construction(const Layout& layout, std::uint32_t seed);

  std::optional<Plan> Attempt(const KeepGoing& keep_going);

 private:
  bool StartsOnATrack(TrainId train) const;
  bool PlaceAtStart(TrainId train);
  bool Insert(TrainId train);

  const Layout& layout_;
  Lineup lineup_;
  Pathfinder pathfinder_;
  std::mt19937 random_;
  std::vector<TrainId> order_;
  int attempts_ = 0;
};

}  // namespace meetpass::solver
