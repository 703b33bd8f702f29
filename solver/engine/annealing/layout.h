#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// A problem laid out for quick changes to its solutions. Threads may share it.
struct Layout {
  // An operation.
  struct Step {
    Instant earliest = 0;  // For the train alone, on its quickest route.
    Instant latest = 0;
    Instant duration = 0;
    Instant to_exit = 0;  // The least time from its start to that of the train's last.
    Range needs;
    Range links;  // Of `Layout::links`: those of which it is the tail or the head.
    TrainId train = 0;
    bool fixed = false;
    // Fixed, or the first of a train that must start on a track at a given time.
    bool anchored = false;
    bool priced = false;
  };
  // A need.
  struct Use {
    Instant release_same_way = 0;
    Instant release_other_way = 0;
    OperationId operation = 0;
    TrainId train = 0;
    std::uint8_t way = 0;
    bool blockage = false;
    bool fixed = false;
    // Whoever keeps clear of this one keeps clear of all before it on the resource.
    bool shields = false;
  };
  // What an operation's delay costs, as a Worth.
  struct Price {
    double per_second = 0;  // With that of the operations after it.
    double once = 0;
  };

  // `plan` says what is fixed; it may be null if nothing is. `original` must outlive the layout.
  Layout(const Problem& original, const Plan* plan);

  Instant Release(NeedId first, NeedId second) const {
    const Use& ahead = uses[first];
    const Use& behind = uses[second];
    if (behind.blockage) return 0;
    return ahead.way == behind.way ? ahead.release_same_way : ahead.release_other_way;
  }
  // Resources are numbered through all pools.
  std::int32_t FirstResource(NeedId need) const { return pools[problem.needs[need].pool]; }
  std::span<const std::int32_t> LinksAt(OperationId operation) const {
    return std::span(links).subspan(steps[operation].links.begin, steps[operation].links.size());
  }

  const Problem& problem;
  std::vector<Step> steps;
  std::vector<Use> uses;
  std::vector<Price> prices;        // By operation.
  std::vector<Cost> floors;         // By train: it can cost no less.
  std::vector<std::int32_t> pools;  // The first resource of each, and then their number.
  std::vector<std::int32_t> links;
};

}  // namespace meetpass::engine
