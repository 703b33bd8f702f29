#pragma once

#include <chrono>
#include <optional>
#include <random>

#include "solver/engine/annealing/queue_graph.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// Re-solves a few trains that belong together, exactly, with the search or with CBC. They keep
// their routes, and all others their times. The number of trains grows for as long as the method
// gets to the end in time. Not thread-safe.
class Regions {
 public:
  // `method` is as for ChainSolver.
  Regions(Author method, std::uint32_t seed) : method_(method), random_(seed) {}

  // A plan that is better for one region of the graph, if that has any. Load it before use.
  // Throws milp::WorkerError.
  std::optional<Plan> Resolve(const QueueGraph& graph, const KeepGoing& keep_going);

 private:
  Author method_;
  std::mt19937 random_;
  double size_ = 6;
};

}  // namespace meetpass::engine
