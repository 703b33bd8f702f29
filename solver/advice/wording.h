#pragma once

#include <string>

#include "solver/rail/timetable.h"

namespace meetpass::advice {

// For how long something that is over is still mentioned.
inline constexpr rail::Seconds kMemory = rail::kHour;

// "08:44", or "08:44:30".
inline std::string Clock(rail::Seconds time) {
  std::string text = rail::FormatClockTime(time);
  if (time % rail::kMinute == 0) text.resize(text.size() - 3);
  return text;
}

// "at Conversano", or "in b11".
inline std::string At(const rail::Segment& segment) {
  return (segment.kind == rail::SegmentKind::kStation ? "at " : "in ") + segment.label();
}

}  // namespace meetpass::advice
