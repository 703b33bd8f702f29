#pragma once

#include <deque>
#include <span>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/conflict_finder.h"
#include "solver/engine/core/workspace.h"

namespace meetpass::engine {

// The decisions that lead a workspace from the root to where it stands, with the conflicts.found on
// the way, so that going on from any point costs only the difference. The workspace must be at the
// root to begin with, and is left there in the end. Not thread-safe.
class Path {
 public:
  Path(ConflictFinder& finder, const Root& root);
  Path(const Path&) = delete;
  Path& operator=(const Path&) = delete;
  ~Path() { Truncate(0); }

  Workspace& workspace() const { return finder_.workspace(); }
  ConflictFinder& finder() const { return finder_; }
  const Root& root() const { return root_; }
  std::span<const Decision> decisions() const { return decisions_; }
  size_t size() const { return decisions_.size(); }
  Cost cost() const { return workspace().timeline().cost(); }

  // False, with nothing changed, if the decision is impossible or brings the cost to `cutoff`.
  [[nodiscard]] bool Push(Decision decision, Cost cutoff = Cost::Infinite());
  void Truncate(size_t size);
  // Makes these the decisions. If one fails as in Push, the path ends before it.
  [[nodiscard]] bool MoveTo(std::span<const Decision> decisions, Cost cutoff = Cost::Infinite());

  // The conflicts here. The reference is good until the next call.
  const Conflicts& FindConflicts();
  // Call this when a hidden train is shown again.
  void ForgetConflicts() { found_used_ = 0; }
  // Here, where there is no conflict.
  std::optional<Solution> Assign();

 private:
  struct ConflictsAtDepth {
    size_t depth = 0;
    Conflicts conflicts;
  };

  ConflictFinder& finder_;
  const Root& root_;
  std::vector<Decision> decisions_;
  std::vector<Workspace::Mark> marks_;
  std::deque<ConflictsAtDepth> found_;  // Those past the used ones keep their memory for later.
  size_t found_used_ = 0;
};

}  // namespace meetpass::engine
