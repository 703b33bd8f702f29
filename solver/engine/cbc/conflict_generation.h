#pragma once

#include <chrono>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// The `cbc` method: solves a MILP of the conflicts.met so far, adds those that its answer runs
// into, and repeats until the answer has none. Trains that no conflict links are separate MILPs.
// Each answer is also mended greedily, which yields solutions and the conflicts.that lie ahead.
// It takes up the conflicts.that others share through `incumbent`.
//
// `memory` holds conflicts from the solve before, and gets this one's. Throws milp::WorkerError.
void RunConflictGeneration(ConflictFinder& finder, const Root& root, Incumbent& incumbent,
                           std::vector<Disjunction>& memory,
                           std::chrono::steady_clock::time_point deadline,
                           const KeepGoing& keep_going);

}  // namespace meetpass::engine
