#pragma once

#include <functional>

#include "solver/day/diversions/routed_day.h"
#include "solver/day/model/optimisation.h"

namespace meetpass::day {

// Hears of a schedule on the routes of that day.
using Listener = std::function<void(RoutedDay&, const Optimum&)>;

// As Optimise, but over the routes that are open too; the bound and the proof hold over them all.
// If other routes are better, `day` becomes the day on those. The yardsticks and the reference
// method keep the routes.
Optimum OptimiseWithRoutes(RoutedDay& day, const rail::Settings& settings, Budget& budget,
                           const Listener& on_progress);

}  // namespace meetpass::day
