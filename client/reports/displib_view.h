#pragma once

#include <string>

#include "client/displib/solving.h"

namespace meetpass::client {

// "   0.52s  cost 4211 (annealing)  bound 3980 (search)".
std::string FormatProgress(const displib::Progress& progress);

// How the solve ended, on one line.
std::string FormatVerdict(const displib::Outcome& outcome, bool interrupted);

}  // namespace meetpass::client
