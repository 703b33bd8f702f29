#pragma once

#include "meetpass/v1/timetable.pb.h"
#include "proto/text/faults.h"
#include "proto/translation/lookup.h"
#include "solver/rail/timetable.h"

namespace meetpass::translation {

inline constexpr int kMaxTurnarounds = 20'000;
inline constexpr int kMaxConnections = 20'000;
// Of a turnaround's least duration, and a connection's transfer time and longest wait.
inline constexpr rail::Seconds kMaxLinkTime = 24 * rail::kHour;

// Adds the turnarounds and connections that have no fault to a timetable that has its trains.
void AddLinks(const v1::Timetable& message, const FindById& find_train, rail::Timetable& timetable,
              text::Faults& faults);

inline constexpr int kMaxSegments = 20'000;
inline constexpr int kMaxTrains = 10'000;
// Of all trains together, with the legs offered to them.
inline constexpr int kMaxMovements = 500'000;
inline constexpr rail::Seconds kMaxSafetyTime = rail::kHour;

// Returns a well-formed timetable, or throws rail::InputError for the first fault. Conflicts
// between trains are not faults.
rail::Timetable ToTimetable(const v1::Timetable& message);

// The same checks. Where `faults` lists them all, it returns what they leave usable: a timetable
// that is well formed, but may have no trains, and segments with no tracks that no train uses.
rail::Timetable ToTimetable(const v1::Timetable& message, text::Faults& faults);

}  // namespace meetpass::translation
