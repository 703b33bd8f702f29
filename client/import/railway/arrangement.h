#pragma once

#include "client/import/draft.h"
#include "client/import/railway/graph.h"
#include "client/import/railway/railway.h"

namespace meetpass::importing {

// A railway with the graph's sections, of which nothing is known yet. They are listed line by line,
// the busiest first, and turned so that the first train runs down and few change direction.
Railway Arrange(const Draft& draft, const Graph& graph);

}  // namespace meetpass::importing
