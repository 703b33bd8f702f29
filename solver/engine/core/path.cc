#include "solver/engine/core/path.h"

#include <algorithm>
#include <utility>

namespace meetpass::engine {

Path::Path(ConflictFinder& finder, const Root& root) : finder_(finder), root_(root) {}

bool Path::Push(Decision decision, Cost cutoff) {
  const Workspace::Mark mark = workspace().mark();
  if (!workspace().Decide(decision, cutoff)) {
    workspace().Undo(mark);
    return false;
  }
  decisions_.push_back(decision);
  marks_.push_back(mark);
  return true;
}

void Path::Truncate(size_t size) {
  if (size >= decisions_.size()) return;
  workspace().Undo(marks_[size]);
  decisions_.resize(size);
  marks_.resize(size);
  while (found_used_ > 0 && found_[found_used_ - 1].depth > size) --found_used_;
}

bool Path::MoveTo(std::span<const Decision> decisions, Cost cutoff) {
  Truncate(std::ranges::mismatch(decisions_, decisions).in1 - decisions_.begin());
  return std::ranges::all_of(decisions.subspan(size()),
                             [&](Decision decision) { return Push(decision, cutoff); }) &&
         cost() < cutoff;
}

const Conflicts& Path::FindConflicts() {
  const ConflictsAtDepth* last = found_used_ > 0 ? &found_[found_used_ - 1] : nullptr;
  if (last == nullptr || last->depth < size()) {
    if (found_used_ == found_.size()) found_.emplace_back();
    found_[found_used_++].depth = size();
  }
  Conflicts& found = found_[found_used_ - 1].conflicts;
  finder_.Find(last != nullptr ? last->conflicts : root_.conflicts, found);
  return found;
}

std::optional<Solution> Path::Assign() {
  // With no release time, waiting some ticks costs nothing and may spare a change of resource.
  const size_t depth = size();
  const auto wait = [&](bool planned_together) {
    bool waited = false;
    for (const Order order : finder_.NearMisses(root_.displaced, planned_together)) {
      if (workspace().Shortfall(order) <= 0 || !Push({order}, cost() + Cost::Epsilon())) continue;
      if (FindConflicts().empty()) {
        waited = true;
      } else {
        Truncate(size() - 1);
      }
    }
    return waited;
  };
  while (workspace().uses_ticks() && wait(true)) {
  }
  std::optional<Solution> solution = finder_.Assign(root_.displaced);
  // A need that changes its resource may be as near to one on the new resource.
  if (solution && solution->changes > 1 && workspace().uses_ticks() && wait(false)) {
    while (wait(true)) {
    }
    std::optional<Solution> other = finder_.Assign(root_.displaced);
    if (other && other->changes < solution->changes) solution = std::move(other);
  }
  Truncate(depth);
  return solution;
}

}  // namespace meetpass::engine
