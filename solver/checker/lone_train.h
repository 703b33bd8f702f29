#pragma once

#include <vector>

#include "solver/checker/breach.h"
#include "solver/checker/facts.h"
#include "solver/rail/schedule.h"

namespace meetpass::checker {

// The rules that a train can break with no other: 1 to 4, 9, 11 and 16. `run` may be null.
void CheckLoneTrain(const Facts& facts, rail::TrainIndex train, const rail::ScheduledTrain* run,
                    std::vector<Breach>& breaches);

}  // namespace meetpass::checker
