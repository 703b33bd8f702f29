#pragma once

#include <random>
#include <span>
#include <vector>

#include "solver/engine/annealing/focus.h"
#include "solver/engine/annealing/pathfinder.h"
#include "solver/engine/annealing/queue_graph.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// The move of the annealing: takes stretches of a few trains that are in each other's way out of a
// graph, and puts them back one by one. Not thread-safe.
class Moves {
 public:
  Moves(QueueGraph& graph, std::mt19937& random);

  // Makes one that begins with a train of the focus, in its span of time. False if it fails or
  // raises the cost by more than `tolerance`; roll the graph back then.
  [[nodiscard]] bool Make(const Focus& focus, double tolerance);
  // Takes the trains out altogether and puts them back, whatever that costs. If it fails, revert
  // the graph.
  [[nodiscard]] bool Rebuild(std::span<const TrainId> trains, const KeepGoing& keep_going);
  std::int64_t work() const { return pathfinder_.work() + graph_.work(); }

 private:
  struct Wait {
    OperationId waiter;
    OperationId cause;
  };

  OperationId OnRoute(OperationId id) const;
  bool Taken(TrainId train) const;
  void TraceWaits(OperationId id, const Focus& focus);
  void Take(OperationId around, int radius);
  void TakeNeighbour(int radius);
  void Select(const Focus& focus);

  QueueGraph& graph_;
  const Layout& layout_;
  std::mt19937& random_;
  Pathfinder pathfinder_;
  std::vector<Wait> waits_;
  std::vector<QueueGraph::Gap> gaps_;
};

}  // namespace meetpass::engine
