#pragma once

#include <span>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// Rule 17: the position reports among one train's events that are set aside. The events are in the
// order of the log, and those that are not `doubtful` are known to agree with each other.
std::vector<const rail::Event*> FindIncredibleReports(const rail::Timetable& timetable,
                                                      const rail::Train& train,
                                                      std::span<const rail::Event* const> events,
                                                      std::span<const rail::Event* const> doubtful);

}  // namespace meetpass::checker
