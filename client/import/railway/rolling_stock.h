#pragma once

#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/courses.h"
#include "solver/rail/clock_time.h"

// How trips share their rolling stock. What is changed or left out adds to the draft's notes.
namespace meetpass::importing {

struct TripCall {
  TripIndex trip = 0;
  int call = 0;
};

// A portion that is split off or joined on: `leaves` waits in that station for `arrives`.
struct Coupling {
  TripCall arrives;
  TripCall leaves;
};

// Trips that keep the very same times over two hops or more are one train there. The shorter is cut
// back to where they part or join, or left out if they never do.
std::vector<Coupling> SeparatePortions(Draft& draft);

struct Turnaround {
  TripIndex from = 0;
  TripIndex to = 0;
  rail::Seconds least = 0;
};

// From each trip of a block to the next. A stand that both list is left to the second.
std::vector<Turnaround> FindTurnarounds(Draft& draft);

}  // namespace meetpass::importing
