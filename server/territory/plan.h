#pragma once

#include <memory>

#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::server {

// A valid timetable, both as it was given and as the solver reads it.
struct Plan {
  v1::Timetable message;
  std::shared_ptr<const rail::Timetable> timetable;
};

// Throws rail::InputError.
std::shared_ptr<const Plan> MakePlan(v1::Timetable message);

// Whether the two say the same, however their clock times are written.
bool SameTimetable(const Plan& a, const Plan& b);

}  // namespace meetpass::server
