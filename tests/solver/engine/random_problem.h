#pragma once

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::test {

struct Network {
  engine::Problem problem;
  engine::Plan plan;  // Valid and poor: the trains run one after another.
};

// Trains both ways along a line, with all that a Problem can say: detours, parallel operations,
// choices, several needs, release times by way, costs in every tier, a past, blockages and
// clauses. The same for a seed on every platform.
Network RandomProblem(int seed, int most_trains, int most_places);

}  // namespace meetpass::test
