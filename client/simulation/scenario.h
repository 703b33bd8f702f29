#pragma once

#include <cstdint>
#include <limits>

#include "solver/rail/clock_time.h"

namespace meetpass::simulation {

// How often things go wrong.
struct Rates {
  // For every 100 trains.
  int delays = 120;
  int incidents = 30;
  // Percent of moves that are early, on another track, or first reported with a wrong time.
  int irregular = 2;
  // Percent of reports.
  int duplicates = 5;
  int late = 5;       // It is held up, and so are all behind it.
  int reordered = 5;  // It is held up, and others overtake it.
};

// With a timetable, this decides all that is left to chance in a day.
struct Scenario {
  std::int64_t seed = 1;
  // Before this the trains run as advised, and nothing is reported.
  rail::Seconds from = 0;
  // Nothing happens after this.
  rail::Seconds until = std::numeric_limits<rail::Seconds>::max();
  Rates rates;
};

}  // namespace meetpass::simulation
