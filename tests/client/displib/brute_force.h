#pragma once

#include <optional>

#include "client/displib/format.h"

namespace meetpass::test {

// An optimal solution, or none if there is no solution. It tries every sequence of events, each as
// early as those before it allow, so it will do for a handful of short trains only.
std::optional<displib::Solution> BestByBruteForce(const displib::Problem& problem);

}  // namespace meetpass::test
