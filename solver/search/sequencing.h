#pragma once

#include <optional>

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

// Gives a plan in whole seconds the ticks that order what happens within each second. Nothing if
// a need has no resource, or no such order is found within a bounded effort.
std::optional<Plan> Sequence(const Problem& problem, const Plan& plan);

}  // namespace meetpass::solver
