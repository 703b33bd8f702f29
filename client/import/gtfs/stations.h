#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/gtfs/feed.h"
#include "client/import/gtfs/id_index.h"

namespace meetpass::importing::gtfs {

struct Stop {
  std::string id;
  std::string name;
  std::string platform;
  bool is_for_buses = false;
  std::optional<StationIndex> station;  // None if stops.txt lacks the stop.
};

struct Stations {
  std::vector<Stop> stops;  // By their numbers.
  std::vector<Station> stations;
  std::vector<bool> is_joined_by_name;  // For each station.
};

// Reads the stops in `ids` and gathers them into stations: those under one parent_station, and
// those close together whose names differ at most in a platform or a direction. A station has the
// least id among its parents and its stops that have none.
Stations ReadStations(Feed& feed, const IdIndex& ids);

}  // namespace meetpass::importing::gtfs
