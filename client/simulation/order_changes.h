#pragma once

#include <limits>

#include "solver/rail/schedule.h"

namespace meetpass::simulation {

// The pairs of trains that share a track of some segment in both schedules, and use it in one order
// in `before` and in the other in `after`. A meet that moves by several stations counts once.
// Only tracks that `before` has one of the two enter before `limit` are looked at.
int CountOrderChanges(const rail::Schedule& before, const rail::Schedule& after,
                      rail::Seconds limit = std::numeric_limits<rail::Seconds>::max());

}  // namespace meetpass::simulation
