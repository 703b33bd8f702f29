#pragma once

#include <string>
#include <vector>

#include "solver/checker/breach.h"
#include "solver/checker/facts.h"
#include "solver/checker/publication.h"
#include "solver/rail/schedule.h"

namespace meetpass::checker {

// Rule 16: every train is on a route that it is offered. The other checks need that.
std::vector<Breach> FindUnknownRoutes(const rail::Timetable& timetable, const Trains& trains);

// Rule 16. Describes each train that has changed its route though it was past the fork, and no
// report says so. The facts must follow the proposed routes.
std::vector<std::string> FindLateRouteChanges(const Publication& published, const Facts& facts,
                                              const Trains& proposed);

// Rule 15. Likewise for a fork that was published for the `window` after `now`.
std::vector<std::string> FindUncommittedRoutes(const Publication& published, const Facts& facts,
                                               const Trains& proposed, rail::Seconds window);

}  // namespace meetpass::checker
