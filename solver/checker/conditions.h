#pragma once

#include <span>
#include <vector>

#include "solver/checker/breach.h"
#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/rail/advice.h"

namespace meetpass::checker {

// Rules 10 and 12 to 14: closures, turnarounds, connections and pins, and the alerts that are owed
// where they are not met. With null for `alerts`, every alert is taken as given.
void CheckConditions(const Facts& facts, const Occupancy& occupancy,
                     std::span<const rail::TrainIndex> suspects,
                     const std::vector<rail::Alert>* alerts, std::vector<Breach>& breaches);

}  // namespace meetpass::checker
