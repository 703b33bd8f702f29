#pragma once

#include <string>

#include "client/import/draft.h"

namespace meetpass::test {

// A line for each train: "101: Alder 7:00 #2, Birch, Cedar 7:10-7:11". Throws std::logic_error if
// the draft breaks a promise of draft.h.
std::string Show(const importing::Draft& draft);

// A line for each note.
std::string Notes(const importing::Draft& draft);

}  // namespace meetpass::test
