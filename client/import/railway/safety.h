#pragma once

#include "client/import/railway/courses.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/traffic.h"
#include "solver/rail/timetable.h"

namespace meetpass::importing {

// Gives the whole railway the same safety times, and returns them. That for meeting is the longest
// step, of a minute or more, that the published crossings keep.
rail::SafetyTimes ProposeSafetyTimes(const Courses& courses, Railway& railway);

// Shortens them where the trains run closer. False if nothing changed.
bool ShortenSafetyTimes(const Traffic& traffic, Railway& railway);

}  // namespace meetpass::importing
