#pragma once

#include <memory>

#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::server {

// A valid timetable, both as it was given and as the solver reads it.
struct LoadedTimetable {
  v1::Timetable message;
  std::shared_ptr<const rail::Timetable> timetable;
};

// Throws rail::InputError.
std::shared_ptr<const LoadedTimetable> LoadTimetable(v1::Timetable message);

// Whether the two say the same, however their clock times are written.
bool SameTimetable(const LoadedTimetable& a, const LoadedTimetable& b);

}  // namespace meetpass::server
