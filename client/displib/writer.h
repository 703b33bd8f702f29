#pragma once

#include <string>

#include "client/displib/format.h"
#include "client/displib/solving.h"

// JSON on one line, with its line end.
namespace meetpass::displib {

// In DISPLIB's format.
std::string FormatSolution(const Solution& solution);

// As docs/displib.md describes it.
std::string FormatSummary(const Problem& problem, const Outcome& outcome, bool with_solution);

}  // namespace meetpass::displib
