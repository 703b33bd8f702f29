#pragma once

#include <string>
#include <vector>

#include "solver/live/past.h"

namespace meetpass::advice {

// The latest few oddities in recent reports: trains too close, and reports that disagree with each
// other or with a cancellation.
std::vector<std::string> WarnOfReports(const live::Evidence& evidence, const live::Past& past);

// Whether a position is at odds with the report of its move, or of its track, that outranks it.
bool IsOverruled(const rail::TrainNews& news, const rail::Event& position);

}  // namespace meetpass::advice
