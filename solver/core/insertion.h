#pragma once

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

// A valid solution for a problem in which nothing has started, ignoring latest starts. Trains are
// taken by their earliest start, and each runs as early as it can through the gaps that those
// before it leave, on the resources of `wish` where they are free. It cannot fail: at worst a train
// waits to begin until the others are gone.
Solution InsertOneByOne(const Problem& problem, const Plan& wish);

}  // namespace meetpass::solver
