#pragma once

#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/graph.h"
#include "client/import/railway/railway.h"

namespace meetpass::importing {

// Finds which stations are neighbours: those at which some train calls in turn, unless it passes
// others on the way. What rests on no train's list of calls adds to `notes`.
Graph Survey(const Draft& draft, std::vector<std::string>& notes);

// A railway with the graph's sections, of which nothing is known yet. They are listed line by line,
// the busiest first, and turned so that the first train runs down and few change direction.
Railway Arrange(const Draft& draft, const Graph& graph);

}  // namespace meetpass::importing
