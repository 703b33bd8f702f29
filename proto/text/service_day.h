#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "meetpass/v1/timetable.pb.h"

// A timetable's date and time zone.
namespace meetpass::text {

// Both throw rail::InputError, and let an empty text pass.
void CheckServiceDate(const std::string& text);
void CheckTimeZone(const std::string& name);

// The moment from which a sound timetable's clock times count: as in GTFS, 12 hours before noon,
// which is not midnight when the clocks change. Nothing if it has no date or no zone.
std::optional<std::chrono::sys_seconds> StartOfDay(const v1::Timetable& timetable);

}  // namespace meetpass::text
