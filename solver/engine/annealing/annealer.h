#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "solver/engine/annealing/moves.h"
#include "solver/engine/annealing/pathfinder.h"
#include "solver/engine/annealing/queue_graph.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// Simulated annealing in rounds. Each heats some trains that belong together and lets them cool;
// what it leaves is kept only if it is no worse. Not thread-safe.
class Annealer {
 public:
  // `graph` must hold a solution whenever a round begins, and outlive the annealer.
  Annealer(QueueGraph& graph, std::uint32_t seed);

  // Leaves the graph at the best that it has seen. It cools faster if it must, to be done by the
  // deadline; if that is far off, the round is the same on every run.
  void Round(std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);
  std::int64_t work() const { return moves_.work(); }

 private:
  void Rebuild(const KeepGoing& keep_going);
  void Anneal(std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);

  QueueGraph& graph_;
  std::mt19937 random_;
  Moves moves_;
  std::int64_t made_ = 0;        // Moves.
  std::int64_t rebuilding_ = 0;  // Its part of the work.
};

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
  QueueGraph graph_;
  Pathfinder pathfinder_;
  std::mt19937 random_;
  std::vector<TrainId> order_;
  int attempts_ = 0;
};

}  // namespace meetpass::engine
