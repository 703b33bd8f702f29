#pragma once

#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"

namespace meetpass::checker {

// Rule 6 on a plain day. Pushes the new disturbances through the published schedule, with every
// order and track kept, and describes each way in which `proposed` departs from what then lies
// before `now`. It differs from the published schedule in the `changed` trains only, and has the
// timetable's shape. Where zero-length stops leave an order open, any possible one will do.
std::vector<std::string> FindChangesToThePast(const Occupancy& published, const Facts& facts,
                                              const Trains& proposed,
                                              std::span<const rail::TrainIndex> changed);

}  // namespace meetpass::checker
