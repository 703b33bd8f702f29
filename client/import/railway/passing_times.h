#pragma once

#include <set>
#include <utility>

#include "client/import/railway/courses.h"
#include "client/import/railway/railway.h"

namespace meetpass::importing {

// Two trains that get past each other in a station, the lower visit first. They need two tracks
// even if they are there for the same instant only.
using Meets = std::set<std::pair<Visit, Visit>>;

// Shifts the moves that are not published, so that trains meet and pass where there is room, or
// else where the least would have to be added to the railway.
Meets ChoosePassingTimes(const Railway& railway, Courses& courses);

}  // namespace meetpass::importing
