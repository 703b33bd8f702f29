#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// Earliest start times, and their cost, under a growing set of precedences: longest paths, kept up
// incrementally and undone in stack order. Every train must be a chain. Not thread-safe.
class Timeline {
 public:
  struct Mark {
    std::uint32_t moves = 0;
    std::uint32_t arcs = 0;
    std::uint32_t charges = 0;
    Cost cost;
  };
  struct Move {
    Instant from;
    OperationId operation;
  };
  // A rise in one train's cost.
  struct Charge {
    Cost amount;
    TrainId train;
  };

  // `problem` must outlive the timeline.
  Timeline(const Problem& problem, std::span<const Instant> starts);

  Instant start(OperationId operation) const { return nodes_[operation].start; }
  TrainId train(OperationId operation) const { return nodes_[operation].train; }
  bool fixed(OperationId operation) const {
    return start(operation) < ToInstant(problem_->now) || nodes_[operation].settled;
  }
  Cost cost() const { return cost_; }

  // These two are for use while no precedence stands; they propagate nothing and cannot be undone.
  void Reload(TrainId train);  // After the train's operations changed in the problem.
  void Set(OperationId operation, Instant start);

  // Makes `second` start at least `lag` after `first`. False if that deadlocks, moves a fixed
  // start, passes a latest start or brings the cost to `cutoff`; the caller must then undo it.
  [[nodiscard]] bool Precede(OperationId first, OperationId second, Instant lag, Cost cutoff);

  Mark mark() const;
  void Undo(const Mark& mark);
  // What has happened, oldest first. An operation or a train may be listed more than once.
  std::span<const Move> moves() const { return moves_; }
  std::span<const Charge> charges() const { return charges_; }

 private:
  static constexpr std::int32_t kNoArc = -1;

  struct Node {
    Instant start = 0;
    Instant latest = 0;
    Instant duration = 0;
    Seconds due = 0;
    std::int32_t first_arc = kNoArc;
    TrainId train = 0;
    std::int32_t tariff = 0;
    bool last = false;
    bool queued = false;
    bool settled = false;
  };
  struct Arc {
    Instant lag;
    OperationId first;
    OperationId second;
    std::int32_t next;
  };

  Cost CostOf(const Node& node) const;
  bool Raise(OperationId operation, Instant start, Cost& rise);
  bool RaiseAndQueue(OperationId operation, Instant start);
  bool Sweep(OperationId operation);
  void Book(TrainId train, Cost rise);

  const Problem* problem_;
  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  std::vector<Move> moves_;
  std::vector<Charge> charges_;
  std::vector<OperationId> queue_;
  OperationId source_ = 0;  // Of the precedence being added: to raise it is to close a cycle.
  Cost cost_;
};

}  // namespace meetpass::engine
