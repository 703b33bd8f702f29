#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <vector>

#include "solver/engine/annealing/layout.h"
#include "solver/engine/annealing/pathfinder.h"
#include "solver/engine/annealing/queue_graph.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/routing/chains.h"

namespace meetpass::engine {

// That an operation is on its train's route, or is not.
struct Turn {
  OperationId operation = 0;
  bool taken = false;
};

// The routes that some turns leave open, relaxed to chains. A train keeps the operations that all
// its routes share. Where they part, a stub stands for them all: it needs nothing, and is as quick
// and as cheap as any. No solution that makes the turns costs less than the chains' best plus the
// offset.
class Routes {
 public:
  // As for Chains. `layout` must outlive the routes.
  Routes(const Layout& layout, const Plan& plan, std::span<const Turn> turns);

  // False if some train has no route; nothing else is of use then.
  bool possible() const { return possible_; }
  const Chains& chains() const { return chains_; }
  Cost offset() const { return offset_; }
  const std::vector<QueueGraph::Gap>& gaps() const { return gaps_; }
  // On some open routes, and not on all.
  bool undecided(OperationId id) const { return places_[id].open && !places_[id].shared; }

 private:
  struct Place {
    Instant earliest = ToInstant(kNever);
    OperationId next_taken = kNoOperation;  // No step from here may go beyond it.
    bool banned = false;
    bool open = false;
    bool shared = false;
  };

  bool Leads(OperationId from, OperationId to) const;
  void FindOpen(Range train);
  void AddTrain(Range train);
  void AddGap(OperationId from, OperationId to);

  const Layout& layout_;
  const Problem& problem_;
  Chains chains_;
  std::vector<Place> places_;
  std::vector<QueueGraph::Gap> gaps_;
  Cost offset_;
  bool possible_ = true;
};

// Bounds a problem with routes, and in the end solves it: best-first branch and bound on turns. A
// node's routes are relaxed to chains, which the search or CBC solves. The gaps in that answer are
// then filled, and the node is split where this cost most. A problem of chains has just the one
// node. Not thread-safe.
class RouteTree {
 public:
  // The plan says what is fixed. It, `layout` and `incumbent` must outlive the tree.
  RouteTree(const Layout& layout, const Plan& plan, Incumbent& incumbent);

  // Goes on from where it stopped. `method` is as for ChainSolver.
  void Run(Author method, std::chrono::steady_clock::time_point deadline,
           const KeepGoing& keep_going);

 private:
  struct Node {
    Cost bound;
    std::vector<Turn> turns;
  };

  void TakeNode();
  void Report(Author method);
  Turn FillGaps(Author method);
  OperationId Culprit(QueueGraph::Gap gap, const QueueGraph::Stretch* stretch) const;

  const Layout& layout_;
  const Plan& plan_;
  Incumbent& incumbent_;
  QueueGraph graph_;
  Pathfinder pathfinder_;
  std::vector<Node> open_;  // A heap.
  // The node at hand.
  std::optional<Node> node_;
  std::optional<Routes> routes_;
  std::optional<ChainSolver> solver_;
  Cost lost_ = Cost::Infinite();  // The least bound of a node that was dropped to save memory.
};

}  // namespace meetpass::engine
