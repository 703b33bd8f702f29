#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "solver/annealing/lineup.h"
#include "solver/annealing/pathfinder.h"
#include "solver/core/board.h"
#include "solver/routing/chain_solver.h"
#include "solver/routing/routes.h"

namespace meetpass::solver {

// Bounds a problem with routes, and in the end solves it: best-first branch and bound on turns. A
// node's routes are relaxed to chains, which the search or CBC solves. The gaps in that answer are
// then filled, and the node is split where this cost most. A problem of chains has just the one
// node. Not thread-safe.
class RouteTree {
 public:
  // The plan says what is fixed. It, `layout` and `board` must outlive the tree.
  RouteTree(const Layout& layout, const Plan& plan, Board& board);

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
  OperationId Culprit(Lineup::Gap gap, const Lineup::Stretch* stretch) const;

  const Layout& layout_;
  const Plan& plan_;
  Board& board_;
  Lineup lineup_;
  Pathfinder pathfinder_;
  std::vector<Node> open_;  // A heap.
  // The node at hand.
  std::optional<Node> node_;
  std::optional<Routes> routes_;
  std::optional<ChainSolver> solver_;
  Cost lost_ = Cost::Infinite();  // The least bound of a node that was dropped to save memory.
};

}  // namespace meetpass::solver
