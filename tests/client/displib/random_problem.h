#pragma once

#include "client/displib/format.h"

namespace meetpass::test {

// A few trains on a few resources, the same for a seed on every platform. Problems come with and
// without release times, operations that take no time, trains that start nose to nose, latest
// starts, step costs and exits that keep a resource. Some are infeasible. At a `scale` of 1 they
// are small enough for the brute force; trains, places and routes grow with it.
displib::Problem RandomProblem(int seed, int scale = 1);

}  // namespace meetpass::test
