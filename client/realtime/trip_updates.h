#pragma once

#include <chrono>
#include <string>

#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"

namespace meetpass::realtime {

// The bytes of a GTFS-Realtime feed of TripUpdates, to be served as application/x-protobuf.
// docs/gtfs-realtime.md says what it holds. `schedule` has all its trains, and `created` is the
// real time, for the feed's header.
//
// Throws client::DayReplaced if the schedule is not of this timetable, and rail::InputError if the
// timetable has a fault.
std::string TripUpdates(const v1::Timetable& timetable, const v1::Schedule& schedule,
                        std::chrono::system_clock::time_point created);

}  // namespace meetpass::realtime
