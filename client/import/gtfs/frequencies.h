#pragma once

#include <set>
#include <vector>

#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/trips.h"
#include "solver/rail/clock_time.h"

namespace meetpass::importing::gtfs {

struct Runs {
  std::set<rail::Seconds> starts;  // Empty for a trip that runs once, at its own times.
  bool exact = true;               // False where the feed promises only the headway.
};

// For each of the trips, from frequencies.txt if there is one.
std::vector<Runs> ReadRuns(Feed& feed, const Trips& trips,
                           const std::vector<ChosenTrip>& of_the_day);

}  // namespace meetpass::importing::gtfs
