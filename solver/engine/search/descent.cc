#include "solver/engine/search/descent.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

namespace meetpass::engine {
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

Descent::Descent(Path& path, Lookahead& lookahead, Lookahead::Focus focus)
    : path_(path), lookahead_(lookahead), focus_(focus) {}

Descent::Result Descent::Next(Cost cutoff, std::int64_t dead_ends, const KeepGoing& keep_going) {
  if (nodes_ > 0 && !TakeNextTurn(cutoff)) return Result::kExhausted;
  while (keep_going()) {
    ++nodes_;
    switch (lookahead_.Evaluate(cutoff, focus_)) {
      case Lookahead::Outcome::kSolved:
        return Result::kSolved;
      case Lookahead::Outcome::kUnfinished:
        continue;
      case Lookahead::Outcome::kBranch:
        for (size_t i = lookahead_.branches().size(); i-- > 0;) {
          turns_.push_back({path_.size(), lookahead_.branches()[i]});
        }
        break;
      case Lookahead::Outcome::kDead:
        if (--dead_ends < 0) return Result::kStopped;
    }
    if (!TakeNextTurn(cutoff)) return Result::kExhausted;
  }
  return Result::kStopped;
}

bool Descent::TakeNextTurn(Cost cutoff) {
  while (!turns_.empty()) {
    Turn turn = turns_.back();
    turns_.pop_back();
    if (turn.branch.bound >= cutoff) continue;
    if (turn.depth < path_.size()) {
      // The branch before this one is done with: rule it out for this and the later ones.
      const Order done = path_.decisions()[turn.depth].order;
      path_.Truncate(turn.depth);
      if (!path_.Push({done, false}, cutoff)) continue;
      for (auto later = turns_.rbegin(); later != turns_.rend() && later->depth == turn.depth;
           ++later) {
        ++later->depth;
      }
    }
    if (path_.Push({turn.branch.order}, cutoff)) return true;
  }
  return false;
}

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

}  // namespace meetpass::engine
