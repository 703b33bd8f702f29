#pragma once

#include <optional>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// Some valid solution from any state of the railway, for a problem with no latest starts. Only the
// trains under way, and those that links tie to them, are searched; the rest are inserted. Nothing
// if there is none, or none is found within a bounded effort, which is far less once `thorough` is
// false. The workspace must be at the root.
std::optional<Solution> FindFeasible(ConflictFinder& finder, const Root& root,
                                     const KeepGoing& thorough);

// Where FindFeasible has failed: trains under way for which it still fails when they are alone, and
// would not without any one of them.
std::vector<TrainId> BlockedTrains(ConflictFinder& finder, const Root& root,
                                   const KeepGoing& thorough);

}  // namespace meetpass::engine
