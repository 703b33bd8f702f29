#pragma once

#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/publication.h"

namespace meetpass::checker {

// Rule 6 on a day that is not plain, where the past is not worked out again but held to what must
// be true of it: no move is presumed sooner than it was published, and unless the past is `open` to
// correction, none that had happened changes. `proposed` differs in the `changed` trains only.
std::vector<std::string> FindUnfoundedPresumptions(const Publication& published, const Facts& facts,
                                                   const Occupancy& proposed,
                                                   std::span<const rail::TrainIndex> changed,
                                                   bool open);

// Rule 19, for those of the trains whose moves say what they rest on.
std::vector<std::string> FindWrongBases(const Facts& facts, const Occupancy& proposed,
                                        std::span<const rail::TrainIndex> trains);

}  // namespace meetpass::checker
