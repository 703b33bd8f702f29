#pragma once

#include <functional>
#include <optional>
#include <span>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/path.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// Takes back the changes of order in `best` that save too little on the `published` plan: all at
// once if they can be, and else pair of trains by pair. `worthwhile` judges what one change saves.
// A change must also save at least half of what it costs the trains that lose by it: when a large
// loss is traded for a gain that is little larger, a small error in the forecast reverses the
// balance. Only the orders of needs that have no choice of resource are kept, so nothing waits for
// a resource while another is free. The path must be empty, and is left so.
Solution KeepSteady(Path& path, const Plan& published, Solution best,
                    const std::function<bool(Cost)>& worthwhile, const KeepGoing& keep_going);

struct Buffering {
  Seconds most = 0;
  int allowance = 0;  // The percentage by which each proven tier of the cost may rise.
  // By operation, starts to prefer where they leave a buffer of any size. May be empty.
  std::span<const Instant> published;
};

// A valid plan with the same orders, in which trains that are held for others wait a little longer,
// the earliest first and as far as the allowance goes. The path must be at the root.
std::optional<Solution> AddBuffers(Path& path, const Plan& plan, const Buffering& buffering);

}  // namespace meetpass::engine
