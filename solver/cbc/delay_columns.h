#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "solver/cbc/linear_sum.h"
#include "solver/core/workspace.h"
#include "solver/milp/model.h"

namespace meetpass::solver {

// The columns that say how much later than at the root a train runs, and what that costs. A delay
// changes only where another train can hold this one, or where the root has slack, so all the
// operations from one such place to the next share a column.
class DelayColumns {
 public:
  // While `when` is true, `operation` starts at least `by` later than at the root.
  struct Push {
    OperationId operation;
    Seconds by;
    Literal when;
  };

  // The workspace must stand at the root for as long as this is used.
  DelayColumns(const Workspace& workspace, milp::Model& model);

  // `pushes` lists every place where a train can be held. Each column's upper bound, and so every
  // big-M, is the delay at which its train alone would raise the cost by `room`.
  void Build(std::vector<Push> pushes, Cost room);

  // No column if nothing can delay the operation.
  milp::ColumnId At(OperationId operation) const;
  Seconds Most(OperationId operation) const;
  // How much of a delay the root's slack absorbs between two operations of a train.
  Seconds Slack(OperationId from, OperationId to) const;
  const std::vector<milp::Term>& objective(int tier) const { return objectives_.at(tier); }

 private:
  Seconds RootStart(OperationId id) const { return ToSeconds(workspace_.timeline().start(id)); }
  Seconds SlackBefore(OperationId id) const;
  bool Affordable(OperationId from, Seconds delay, Cost room) const;
  Seconds LongestAffordable(OperationId from, Seconds most, Cost room) const;
  void BuildTrain(std::span<const Push> pushes, Seconds most, Cost room);
  void Charge(milp::ColumnId column, Cost cost);

  const Workspace& workspace_;
  const Problem& problem_;
  milp::Model& model_;
  std::map<OperationId, milp::ColumnId> columns_;  // By the first operation that each stands for.
  std::array<std::vector<milp::Term>, Cost::kProvenTiers> objectives_;
};

}  // namespace meetpass::solver
