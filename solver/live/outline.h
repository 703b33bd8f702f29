#pragma once

#include "solver/live/past.h"

namespace meetpass::live {

// A train as its own reports and the published schedule have it, before any other train is
// considered. Leaves `happened` to the caller.
Progress Outline(const Evidence& evidence, rail::TrainIndex train);

}  // namespace meetpass::live
