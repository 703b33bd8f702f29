#pragma once

#include <optional>
#include <span>

#include "solver/core/path.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

struct Buffering {
  Seconds most = 0;
  int allowance = 0;  // The percentage by which each proven tier of the cost may rise.
  // By operation, starts to prefer where they leave a buffer of any size. May be empty.
  std::span<const Instant> published;
};

// A valid plan with the same orders, in which trains that are held for others wait a little longer,
// the earliest first and as far as the allowance goes. The path must be at the root.
std::optional<Solution> AddBuffers(Path& path, const Plan& plan, const Buffering& buffering);

}  // namespace meetpass::solver
