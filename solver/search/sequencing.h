#pragma once

#include <optional>

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

// Gives a plan in whole seconds the ticks that order what happens within each second. Nothing if
// no such order exists.
std::optional<Plan> Sequence(const Problem& problem, const Plan& plan);

}  // namespace meetpass::solver
