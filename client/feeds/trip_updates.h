#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/clock_time.h"

// A schedule as passengers see it: trips and stops, under the names that their feed gives them.
namespace meetpass::realtime {

struct Times {
  rail::Seconds arrival = 0;
  rail::Seconds departure = 0;
};

struct Stop {
  std::string id;
  std::uint32_t sequence = 0;
  Times timetabled;
  std::optional<Times> scheduled;  // Nothing if the train does not get there.
};

struct Trip {
  std::string id;
  std::string route;                        // May be empty.
  std::optional<rail::Seconds> start_time;  // Of a trip in frequencies.txt, or an extra one.
  std::string train;                        // The first that runs it.
  bool extra = false;
  bool cancelled = false;
  std::vector<Stop> stops;  // At least one, in order.
};

// No two have the same id and start time. Throws as TripUpdates.
std::vector<Trip> ToTrips(const v1::Timetable& timetable, const v1::Schedule& schedule);

// The bytes of a GTFS-Realtime feed of TripUpdates, to be served as application/x-protobuf.
// docs/gtfs-realtime.md says what it holds. `schedule` has all its trains, and `created` is the
// real time, for the feed's header.
//
// Throws client::DayReplaced if the schedule is not of this timetable, and rail::InputError if the
// timetable has a fault.
std::string TripUpdates(const v1::Timetable& timetable, const v1::Schedule& schedule,
                        std::chrono::system_clock::time_point created);

}  // namespace meetpass::realtime
