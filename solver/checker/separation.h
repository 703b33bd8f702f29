#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"

namespace meetpass::checker {

// The trains that move at one instant and hand tracks on to each other, as a safety time of zero
// lets them. Move i of a train leaves its movement i - 1 and enters its movement i.
class Instant {
 public:
  // Gathers `train`, which must move at `time`, and every train linked to it by such handovers.
  Instant(const Occupancy& occupancy, rail::TrainIndex train, rail::Seconds time);

  std::vector<rail::TrainIndex> Trains() const;

  // Whether the moves can be made one after another, each into a track already vacated.
  bool IsPossible() const;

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
  bool MayMake(int mover, int move, const Progress& next) const;
  bool CanFinish(Progress next, std::set<Progress>& tried) const;

  const Occupancy& occupancy_;
  rail::Seconds time_;
  std::vector<Mover> movers_;
};

// Breaches of rule 5: the first few in words, and the number of the rest.
struct Conflicts {
  static constexpr std::size_t kMostDescribed = 200;

  // Calls `describe` only while there is room for its answer.
  template <typename Describe>
  void Add(const Describe& describe) {
    if (listener) {
      listener(describe());
    } else if (described.size() < kMostDescribed) {
      described.push_back(describe());
    } else {
      ++others;
    }
  }

  // The descriptions, and a last line for the rest if there are any.
  std::vector<std::string> Lines() &&;

  std::vector<std::string> described;
  std::size_t others = 0;
  // If there is one, it is told of every conflict, and none is kept.
  std::function<void(const std::string&)> listener;
};

// Adds every pair of trains too close on one track, and every instant whose moves cannot be made,
// that involves one of the `suspects`, in rising order, and that the facts do not excuse.
Conflicts FindConflicts(const Occupancy& occupancy, const Facts& facts,
                        std::span<const rail::TrainIndex> suspects, Conflicts conflicts = {});

}  // namespace meetpass::checker
