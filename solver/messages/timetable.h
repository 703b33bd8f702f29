#pragma once

#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::messages {

inline constexpr int kMaxSegments = 20'000;
inline constexpr int kMaxTrains = 10'000;
inline constexpr int kMaxMovements =
    500'000;  // Of all trains together, with the legs offered to them.
inline constexpr int kMaxTurnarounds = 20'000;
inline constexpr int kMaxConnections = 20'000;
inline constexpr rail::Seconds kMaxSafetyTime = rail::kHour;
// Of a turnaround's least duration, and a connection's transfer time and longest wait.
inline constexpr rail::Seconds kMaxLinkTime = 24 * rail::kHour;

// Returns a well-formed timetable, or throws rail::InputError for the first fault. Conflicts
// between trains are not faults.
rail::Timetable ToTimetable(const v1::Timetable& message);

}  // namespace meetpass::messages
