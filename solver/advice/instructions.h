#pragma once

#include <vector>

#include "solver/day/traffic.h"
#include "solver/rail/advice.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"

namespace meetpass::advice {

// The holds, changes of track and overtakes still to come in the schedule that `traffic` follows,
// in order of time.
std::vector<rail::Instruction> Instruct(const rail::Situation& situation,
                                        const rail::Settings& settings,
                                        const day::Traffic& traffic);

}  // namespace meetpass::advice
