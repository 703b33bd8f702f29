#pragma once

#include "client/displib/format.h"

namespace meetpass::displib {

// Throws rail::InputError unless every operation lies on a path from its train's entry to its exit,
// every component names an operation, and times and costs stay within the limits in any schedule
// that waits for no more than it must.
void Validate(const Problem& problem);

}  // namespace meetpass::displib
