#pragma once

#include <string>

#include "solver/rail/timetable.h"

namespace meetpass::rail {

// "08:44", or "08:44:30".
inline std::string ShortTime(Seconds time) {
  std::string text = FormatClockTime(time);
  if (time % kMinute == 0) text.resize(text.size() - 3);
  return text;
}

// "at Conversano", or "in b11".
inline std::string At(const Segment& segment) {
  return (segment.kind == SegmentKind::kStation ? "at " : "in ") + segment.label();
}

}  // namespace meetpass::rail
