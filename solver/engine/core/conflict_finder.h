#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/engine/core/colouring.h"
#include "solver/engine/core/id_set.h"
#include "solver/engine/core/workspace.h"

namespace meetpass::engine {

// Where the current times cannot be given resources. A conflict is a minimal set of overlapping
// needs that no choice of resources can hold, or a clause that is broken. It is listed as its ways
// out: in every valid solution at least one of those orders holds.
struct Conflicts {
  std::vector<Order> orders;
  std::vector<Range> ranges;  // Of `orders`, one for each conflict.
  // Any conflict of needs, listed or not, involves a suspect or a need moved after the first
  // `moves_seen` moves of the timeline.
  std::vector<NeedId> suspects;
  size_t moves_seen = 0;

  bool empty() const { return ranges.empty(); }
  std::span<const Order> ways(Range conflict) const {
    return std::span(orders).subspan(conflict.begin, conflict.size());
  }
};

// Finds conflicts, looking only where times have moved. Not thread-safe.
class ConflictFinder {
 public:
  explicit ConflictFinder(Workspace& workspace);

  Workspace& workspace() const { return workspace_; }

  // Finds at least one conflict if there is any. `earlier` is what was found under some of the
  // decisions that stand now, and may be `found` itself.
  void Find(const Conflicts& earlier, Conflicts& found);

  // With no conflict left: the current times with resources, as few as can be other than planned.
  // `displaced` lists the trains that were off the plan before any decision.
  std::optional<Solution> Assign(std::span<const TrainId> displaced);
  // The orders that the current times miss only by ticks, between needs that are planned on one
  // resource, or else on two.
  std::vector<Order> NearMisses(std::span<const TrainId> displaced, bool planned_together);

  // A hidden train is treated as absent.
  void Hide(TrainId train, bool hidden) { hidden_[train] = hidden ? 1 : 0; }

  // Set when a colouring proved too hard and was taken as impossible. Solutions stay valid after
  // that, but bounds do not.
  bool gave_up() const { return gave_up_; }
  void ForgetGivingUp() { gave_up_ = false; }

 private:
  void Examine(NeedId need, Conflicts& found);
  void ExamineClause(Range clause, Conflicts& found) const;
  bool FindClique(NeedId need, Conflicts& found);
  void ExamineCluster(NeedId need, Conflicts& found);
  void ListRivals(NeedId need);
  void GatherCluster(NeedId need, bool only_crowded);
  bool KeepsItsResource(NeedId need);
  std::int64_t CountReorders(std::span<const Run> runs) const;

  Workspace& workspace_;
  std::vector<std::uint8_t> hidden_;
  IdSet candidates_;
  IdSet accounted_;  // Part of a conflict that is already listed.
  IdSet cleared_;    // Part of a cluster that can be coloured.
  IdSet cluster_;
  std::vector<Order> pairs_;
  std::vector<NeedId> rivals_;
  std::vector<NeedId> members_;  // Of the clique or cluster at hand.
  Colouring colouring_;
  bool gave_up_ = false;
};

}  // namespace meetpass::engine
