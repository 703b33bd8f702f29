#pragma once

#include "meetpass/v1/event.pb.h"
#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::messages {

inline constexpr rail::Seconds kMaxDisturbance = 24 * rail::kHour;
// How long after the timetable's last end an event's `time` or `until` may lie.
inline constexpr rail::Seconds kMaxTimePastTheDay = 24 * rail::kHour;

// Validates the event and looks up its names. The id may be empty. Throws rail::InputError: of kind
// kNotFound for an unknown train or segment, or a segment that the train does not run through.
rail::Event ToEvent(const v1::Event& message, const rail::Timetable& timetable);

}  // namespace meetpass::messages
