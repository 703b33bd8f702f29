#pragma once

#include <random>
#include <span>
#include <vector>

#include "solver/annealing/lineup.h"
#include "solver/annealing/pathfinder.h"

namespace meetpass::solver {

// The move of the annealing: takes stretches of a few trains that are in each other's way out of a
// lineup, and puts them back one by one. Not thread-safe.
class Moves {
 public:
  Moves(Lineup& lineup, std::mt19937& random);

  // Makes one that begins with this train. False if it fails or raises the cost by more than
  // `tolerance`; roll the lineup back then.
  [[nodiscard]] bool Make(TrainId train, double tolerance);
  std::int64_t work() const { return pathfinder_.work() + lineup_.work(); }

 private:
  struct Wait {
    OperationId waiter;
    OperationId cause;
  };

  int Below(int count) { return static_cast<int>(random_() % count); }
  double Fraction() { return static_cast<double>(random_()) / std::mt19937::max(); }
  OperationId AnyOperation(OperationId first, OperationId last);
  void TraceWaits(OperationId from);
  void Take(OperationId around, int radius);
  void TakeNeighbour(int radius);
  void Select(TrainId train);

  Lineup& lineup_;
  const Layout& layout_;
  std::mt19937& random_;
  Pathfinder pathfinder_;
  std::vector<Wait> waits_;
  std::vector<Lineup::Gap> gaps_;
};

}  // namespace meetpass::solver
