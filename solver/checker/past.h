#pragma once

#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/publication.h"

namespace meetpass::checker {

// Rule 6. A move that was published for before `now`, and that no report covers, must be as it was
// published unless there is a cause. It is later only by as much as its own train's news or a train
// ahead of it accounts for, it is sooner only to make way for a reported train, and no train gets
// ahead of one that was published before it. `proposed` differs in the `changed` trains only.
// `taken_back` is as in rail::Schedule.
std::vector<std::string> FindChangesToThePast(const Publication& published, const Facts& facts,
                                              const Occupancy& proposed,
                                              std::span<const rail::TrainIndex> changed,
                                              std::span<const rail::TrainIndex> taken_back,
                                              rail::Seconds report_grace);

// Rule 19, for those of the trains whose moves say what they rest on.
std::vector<std::string> FindWrongBases(const Facts& facts, const Occupancy& proposed,
                                        std::span<const rail::TrainIndex> trains);

}  // namespace meetpass::checker
