#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"

namespace meetpass::checker {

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
