#pragma once

#include <span>

#include "solver/day/past/past.h"

namespace meetpass::day {

// For trains that their reports alone leave in a deadlock: adds another way to read those reports.
// False if there is none.
//
// If one of two trains can have left a single track before the other entered it, it is taken to
// have. Otherwise they cross where nobody has said that they cannot: in a station before the open
// line, and where the first to get there waits least.
bool AddReading(const rail::Situation& situation, const Past& past,
                std::span<const rail::TrainIndex> blocked, Readings& readings);

}  // namespace meetpass::day
