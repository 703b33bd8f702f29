#pragma once

#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/graph.h"

namespace meetpass::importing {

// Finds which stations are neighbours: those at which some train calls in turn, unless it passes
// others on the way. What rests on no train's list of calls adds to `notes`.
Graph Survey(const Draft& draft, std::vector<std::string>& notes);

}  // namespace meetpass::importing
