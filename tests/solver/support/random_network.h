#pragma once

#include <memory>

#include "solver/rail/timetable.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {

// The line with a few more segments beside it, and with junctions, diversions or both. A diversion
// may be quicker or slower than what it bypasses, free or dear, and may use the line's own
// segments.
std::shared_ptr<rail::Timetable> RandomNetwork(RandomLine& line, bool junctions, bool diversions);

}  // namespace meetpass::test
