#pragma once

#include "meetpass/v1/timetable.pb.h"
#include "solver/messages/faults.h"
#include "solver/messages/lookup.h"
#include "solver/rail/timetable.h"

namespace meetpass::messages {

inline constexpr int kMaxTurnarounds = 20'000;
inline constexpr int kMaxConnections = 20'000;
// Of a turnaround's least duration, and a connection's transfer time and longest wait.
inline constexpr rail::Seconds kMaxLinkTime = 24 * rail::kHour;

// Adds the turnarounds and connections that have no fault to a timetable that has its trains.
void AddLinks(const v1::Timetable& message, const FindById& find_train, rail::Timetable& timetable,
              Faults& faults);

}  // namespace meetpass::messages
