#pragma once

#include <string>

#include "meetpass/v1/event.pb.h"
#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

// The timetable in these is Situation::timetable(), which has the extra trains.
namespace meetpass::translation {

// Of a disturbance, and of a movement under a speed restriction.
inline constexpr rail::Seconds kMaxDisturbance = 24 * rail::kHour;
// How long after the timetable's last end any clock time in an event may lie.
inline constexpr rail::Seconds kMaxTimePastTheDay = 24 * rail::kHour;
inline constexpr int kMaxExtraMovements = 1000;  // Of one extra train.
inline constexpr int kMaxSpeedKmh = 1000;

// Validates the event and looks up its names. The id may be empty. Throws rail::InputError: of kind
// kNotFound for an unknown train, segment or track, or a segment that the train does not pass.
rail::Event ToEvent(const v1::Event& message, const rail::Timetable& timetable);

// The reverse. A message has one extent, so a disturbance's `until` wins over its `duration`, and a
// speed restriction's `least` over its `extra`.
v1::Event ToMessage(const rail::Timetable& timetable, const rail::Event& event);

// "110 entered Conversano, track 2, at 08:11:00". It leaves out the event's id.
std::string Describe(const rail::Timetable& timetable, const rail::Event& event);

// The time that a length takes at a speed, or the speed that covers it in a time; rounded up.
constexpr std::int64_t Cover(std::int64_t meters, std::int64_t kmh_or_seconds) {
  return (meters * 18 + kmh_or_seconds * 5 - 1) / (kmh_or_seconds * 5);
}

}  // namespace meetpass::translation
