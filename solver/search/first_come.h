#pragma once

#include <optional>

#include "solver/core/board.h"
#include "solver/core/path.h"

namespace meetpass::solver {

// First come, first served: conflicts are taken in order of time, and the train that arrives last
// waits. A choice that ends in deadlock is taken back. Nothing if it is stopped, or all do.
std::optional<Solution> ServeFirstComeFirst(Path& path, const KeepGoing& keep_going);

}  // namespace meetpass::solver
