#pragma once

#include <map>

#include "client/import/draft.h"
#include "client/import/railway/graph.h"
#include "client/import/railway/railway.h"

namespace meetpass::importing {

// The usual time between any two stations at which some trip calls in turn. Where a call has no
// time, that around it is shared out.
std::map<Pair, double> HopTimes(const Draft& draft);

Graph GraphOf(const Railway& railway);

// Infers each section's length and usual running time. Throws as PathsOf does.
void Measure(const Draft& draft, Railway& railway);

}  // namespace meetpass::importing
