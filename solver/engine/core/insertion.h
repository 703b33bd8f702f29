#pragma once

#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// The order in which InsertOneByOne takes trains: by their earliest starts.
std::vector<TrainId> InsertionOrder(const Problem& problem);

// A valid solution, ignoring latest starts. The trains that are `placed` run as in `plan`; they
// must be valid together, and include all in which anything is fixed. Each of the others in turn
// runs as early as it can through the gaps that are left, on the resources of `plan` where they
// are free. It cannot fail: at worst a train waits to begin until the others are gone. But each
// clause must have a link whose head is in the last of its trains to be taken.
Solution InsertOneByOne(const Problem& problem, Plan plan, std::vector<bool> placed);

}  // namespace meetpass::engine
