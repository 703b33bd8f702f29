#pragma once

#include <chrono>
#include <ostream>

#include "solver/core/baseline.h"
#include "solver/core/board.h"

namespace meetpass::solver {

// Solves the paper's whole model with CBC, a tier at a time, knowing nothing of the board's best.
// Throws milp::WorkerError.
void RunReference(ConflictFinder& finder, const Root& root, Board& board,
                  std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);

// Throws std::length_error if the model would be too large to hold.
void WriteReferenceLp(const Workspace& workspace, std::ostream& out);

}  // namespace meetpass::solver
