#pragma once

#include <string>

#include "solver/rail/timetable.h"

namespace meetpass::checker {

// "b2 (Triggiano)".
inline std::string NameOf(const rail::Segment& segment) {
  if (segment.name.empty() || segment.name == segment.id) return segment.id;
  return segment.id + " (" + segment.name + ")";
}

}  // namespace meetpass::checker
