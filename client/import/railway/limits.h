#pragma once

#include <cstddef>

#include "proto/translation/timetable.h"

// What a timetable has room for. Each check throws rail::InputError, and is made as soon as the
// count is known to be at least that, since inferring only adds to it.
namespace meetpass::importing {

// And as many sections.
inline constexpr size_t kMaxStations = translation::kMaxSegments / 2;

void CheckStationCount(size_t stations);
void CheckSegmentCount(size_t segments);
void CheckMovementCount(size_t movements);

}  // namespace meetpass::importing
