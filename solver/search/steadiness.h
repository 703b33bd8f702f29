#pragma once

#include <functional>

#include "solver/core/board.h"
#include "solver/core/path.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

// Takes back the changes of order in `best` that save too little on the `published` plan: all at
// once if they can be, and else pair of trains by pair. `worthwhile` judges what one change saves.
// A change must also save at least half of what it costs the trains that lose by it: when a large
// loss is traded for a gain that is little larger, a small error in the forecast reverses the
// balance. Only the orders of needs that have no choice of resource are kept, so nothing waits for
// a resource while another is free. The path must be empty, and is left so.
Solution KeepSteady(Path& path, const Plan& published, Solution best,
                    const std::function<bool(Cost)>& worthwhile, const KeepGoing& keep_going);

}  // namespace meetpass::solver
