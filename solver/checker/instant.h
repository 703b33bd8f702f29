#pragma once

#include <set>
#include <span>
#include <vector>

#include "solver/checker/occupancy.h"

namespace meetpass::checker {

// Of two zero-length stops on one track at one instant, which is made first.
struct StopOrder {
  Use first;
  Use second;
};

// The trains that move at one instant and hand tracks on to each other, as a safety time of zero
// lets them. Move i of a train leaves its movement i - 1 and enters its movement i.
class Instant {
 public:
  // Gathers `train`, which must move at `time`, and every train linked to it by such handovers.
  Instant(const Occupancy& occupancy, rail::TrainIndex train, rail::Seconds time);

  std::vector<rail::TrainIndex> Trains() const;

  // Whether the moves can be made one after another, each into a track already vacated. Those of
  // `orders` that belong to this instant are kept.
  bool IsPossible(std::span<const StopOrder> orders = {}) const;

 private:
  // A train that makes moves [first, stop).
  struct Mover {
    rail::TrainIndex train = 0;
    int first = 0;
    int stop = 0;
  };
  using Progress = std::vector<int>;  // Each mover's next move.

  void Include(rail::TrainIndex train);
  int MoverOf(rail::TrainIndex train) const;  // -1 for a train that is not one.
  int TrackAfter(int mover, int move) const;  // rail::kAnyTrack off the line.
  bool MayMake(int mover, int move, const Progress& next, std::span<const StopOrder> orders) const;
  bool CanFinish(Progress next, std::span<const StopOrder> orders, std::set<Progress>& tried) const;

  const Occupancy& occupancy_;
  rail::Seconds time_;
  std::vector<Mover> movers_;
};

}  // namespace meetpass::checker
