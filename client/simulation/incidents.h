#pragma once

#include <vector>

#include "client/simulation/scenario.h"
#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::simulation {

// A day's closures, speed restrictions, cancellations, extra trains and overrides, with their
// revisions and withdrawals, in order of time. Each has an id and a time. They are drawn from the
// timetable alone, and come before the moves that they concern can be made.
std::vector<rail::Event> DrawIncidents(const Scenario& scenario, const rail::Timetable& timetable);

}  // namespace meetpass::simulation
