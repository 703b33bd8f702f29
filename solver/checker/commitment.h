#pragma once

#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/publication.h"

namespace meetpass::checker {

// Rule 15. Describes the routes, tracks and orders that were published for the `window` after
// `now`, and that `proposed` changes though no pin names the trains for it.
std::vector<std::string> FindBrokenCommitments(const Publication& published, const Facts& facts,
                                               const Trains& proposed, rail::Seconds window);

}  // namespace meetpass::checker
