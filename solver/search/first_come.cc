#include "solver/search/first_come.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

namespace meetpass::solver {
namespace {

// The ways out of the conflict that arises first, the fairest last.
std::vector<Order> NextWays(const Workspace& workspace, const Conflicts& conflicts) {
  const Range conflict = std::ranges::min(conflicts.ranges, {}, [&](Range range) {
    Instant first = ToInstant(kNever);
    for (const Order way : conflicts.ways(range)) first = std::min(first, workspace.Arrival(way));
    return first;
  });
  std::vector<Order> ways(conflicts.ways(conflict).begin(), conflicts.ways(conflict).end());
  std::ranges::sort(ways, {}, [&](Order way) {
    return std::tuple(workspace.Arrival(way.Reversed()), -workspace.Shortfall(way), way);
  });
  return ways;
}

}  // namespace

std::optional<Solution> ServeFirstComeFirst(Path& path, const KeepGoing& keep_going) {
  std::vector<std::vector<Order>> untried;  // For each decision on the path, and for the next.
  while (keep_going()) {
    if (untried.size() == path.size()) {
      const Conflicts& conflicts = path.FindConflicts();
      if (conflicts.empty()) return path.Assign();
      untried.push_back(NextWays(path.workspace(), conflicts));
    }
    while (!untried.empty() && untried.back().empty()) untried.pop_back();
    if (untried.empty()) break;
    path.Truncate(untried.size() - 1);
    std::ignore = path.Push({untried.back().back()});
    untried.back().pop_back();
  }
  return std::nullopt;
}

}  // namespace meetpass::solver
