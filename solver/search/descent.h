#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/board.h"
#include "solver/search/lookahead.h"

namespace meetpass::solver {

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

}  // namespace meetpass::solver
