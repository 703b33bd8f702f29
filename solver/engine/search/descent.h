#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/lookahead.h"

namespace meetpass::engine {

// Depth-first search below the end of a path, in memory that grows only with the depth. Cut short
// at its first solution, it is the greedy method. Not thread-safe.
class Descent {
 public:
  enum class Result : std::uint8_t { kSolved, kExhausted, kStopped };

  Descent(Path& path, Lookahead& lookahead, Lookahead::Focus focus);

  // Goes on to the next solution that costs less than `cutoff`, and leaves the path there. Stops
  // after that many dead ends.
  Result Next(Cost cutoff, std::int64_t dead_ends, const KeepGoing& keep_going);

  std::int64_t nodes() const { return nodes_; }

 private:
  // A branch that is yet to be taken, from the path's first `depth` decisions.
  struct Turn {
    size_t depth = 0;
    Lookahead::Branch branch;
  };

  bool TakeNextTurn(Cost cutoff);

  Path& path_;
  Lookahead& lookahead_;
  Lookahead::Focus focus_;
  std::vector<Turn> turns_;
  std::int64_t nodes_ = 0;
};

// First come, first served: conflicts are taken in order of time, and the train that arrives last
// waits. A choice that ends in deadlock is taken back. Nothing if it is stopped, or all do.
std::optional<Solution> ServeFirstComeFirst(Path& path, const KeepGoing& keep_going);

}  // namespace meetpass::engine
