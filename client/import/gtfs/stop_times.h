#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/id_index.h"
#include "client/import/gtfs/trips.h"
#include "solver/rail/clock_time.h"

namespace meetpass::importing::gtfs {

struct StopTime {
  std::uint32_t sequence = 0;
  int stop = 0;  // In StopTimes::stops.
  std::optional<rail::Seconds> arrival;
  std::optional<rail::Seconds> departure;
  std::int64_t line = 0;
  bool passes = false;  // Nobody is picked up or set down.
};

struct Itinerary {
  std::vector<StopTime> stop_times;  // By sequence.
  // The first, as an error says it. It is none if the trip turns out to be a bus.
  std::string fault;
};

struct StopTimes {
  tables::Origin origin;
  IdIndex stops{"rail stops", kMaxRailStops};
  std::vector<Itinerary> itineraries;  // Of the day's trips.
  // The stops of all other trains, each sequence once.
  std::vector<std::vector<int>> other_patterns;
};

// In one pass, in whatever order the rows come.
StopTimes ReadStopTimes(Feed& feed, const Trips& trips, const std::vector<ChosenTrip>& of_the_day);

// Refuses what is no clock time, and gives nothing for an empty cell.
std::optional<rail::Seconds> ReadTime(const tables::Table& table, size_t column);

struct Runs {
  std::set<rail::Seconds> starts;  // Empty for a trip that runs once, at its own times.
  bool exact = true;               // False where the feed promises only the headway.
};

// For each of the trips, from frequencies.txt if there is one.
std::vector<Runs> ReadRuns(Feed& feed, const Trips& trips,
                           const std::vector<ChosenTrip>& of_the_day);

}  // namespace meetpass::importing::gtfs
