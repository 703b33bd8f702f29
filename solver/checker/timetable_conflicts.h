#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solver/rail/timetable.h"

namespace meetpass::checker {

// Warnings, for people, of the places where a well-formed timetable breaks rule 5, 12 or 13. A
// movement with no track named counts only where no track could hold it. After 200, a last line
// counts the rest.
std::vector<std::string> TimetableConflicts(const rail::Timetable& timetable);

// The same, with no limit. There can be one for each pair of trains, so they are not kept.
void ForEachTimetableConflict(const rail::Timetable& timetable,
                              const std::function<void(const std::string&)>& listener);

}  // namespace meetpass::checker
