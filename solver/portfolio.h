#pragma once

#include "solver/core/baseline.h"
#include "solver/core/board.h"
#include "solver/rail/settings.h"

namespace meetpass {

// Runs a method, or several side by side, from the root until the board is closed or `keep_going`,
// which is asked only on the calling thread, says stop.
void RunMethod(rail::Method method, int threads, solver::Baseline& baseline,
               const solver::Root& root, solver::Board& board, const solver::KeepGoing& keep_going);

}  // namespace meetpass
