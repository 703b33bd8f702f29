#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/rail/clock_time.h"

// A day's trains as a feed or a spreadsheet gives them: calls at stations, and nothing of tracks.
namespace meetpass::importing {

// A position in Draft::stations.
using StationIndex = std::int32_t;

struct Coordinates {
  double latitude = 0;
  double longitude = 0;
};

// With all its platforms.
struct Station {
  std::string id;  // Unique, and valid as a segment's.
  std::string name;
  std::optional<Coordinates> coordinates;
};

// A stop as GTFS-Realtime names it.
struct FeedStop {
  std::string stop_id;
  std::uint32_t sequence = 0;
};

struct Call {
  StationIndex station = 0;
  // Both, or neither where the train passes at a time that is not published.
  std::optional<rail::Seconds> arrival;
  std::optional<rail::Seconds> departure;
  std::string track;  // Empty if it is not published.
  std::optional<FeedStop> feed_stop;
  bool passes = false;  // Its times are published, but no passenger gets on or off.
};

// A trip as GTFS-Realtime names it.
struct FeedTrip {
  std::string trip_id;
  std::string route_id;
  std::optional<rail::Seconds> start_time;  // Only for one run of a trip in frequencies.txt.
};

struct Trip {
  std::string id;  // Unique, and valid as a train's.
  // At least two, the first and the last with times, and no station twice in a row. Times never go
  // back, though they may stand still.
  std::vector<Call> calls;
  std::string block;  // Trips that share one share their rolling stock.
  std::optional<FeedTrip> feed_trip;
  bool freight = false;
};

struct Draft {
  // As in a timetable. All but the territory may be empty.
  std::string territory;
  std::string name;
  std::string service_date;
  std::string time_zone;

  std::vector<Station> stations;  // Those at which some trip calls.
  std::vector<Trip> trips;        // At least one.
  // The calls of other trains in the source, of any day, at two or more of these stations. They
  // tell how the stations follow each other where the day's own trains do not.
  std::vector<std::vector<StationIndex>> other_patterns;
  // For people: what was left out or read in a particular way, each as a sentence.
  std::vector<std::string> notes;
};

}  // namespace meetpass::importing
