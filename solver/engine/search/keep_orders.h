#pragma once

#include <optional>
#include <vector>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/path.h"
#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// The orders that keep the needs on each resource in the sequence that `plan` gives them, earliest
// first. Needs with no resource have no place in a sequence, and the fixed ones of trains come
// first.
std::vector<Order> OrdersOf(const Workspace& workspace, const Plan& plan);

// Those of the plan's orders that hold a train back. The workspace must be at the root.
std::vector<Order> WaitsOf(const Workspace& workspace, const Plan& plan);

// The links that hold in a plan.
std::vector<Order> LinksOf(const Problem& problem, const Plan& plan);

// The earliest times under the plan's orders, less any that cannot hold, with the conflicts.that
// remain settled greedily. Nothing if that ends in deadlock, or is stopped.
std::optional<Solution> KeepOrders(Path& path, const Plan& plan, const KeepGoing& keep_going);

// The times of a plan in which nothing waits without cause, worked out and checked anew, with as
// few resources changed as can be. The path must be empty, and is left so.
std::optional<Solution> Replay(Path& path, const Plan& plan);

// Gives a plan in whole seconds the ticks that order what happens within each second. Nothing if
// a need has no resource, or no such order is found within a bounded effort.
std::optional<Plan> Sequence(const Problem& problem, const Plan& plan);

}  // namespace meetpass::engine
