#pragma once

#include <map>
#include <span>
#include <vector>

#include "solver/engine/cbc/delay_columns.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/workspace.h"
#include "solver/engine/milp/model.h"

namespace meetpass::engine {

// Orders that no wanted solution keeps all at once.
using Nogood = std::vector<Order>;

// The MILP of some conflicts: a binary for each way out, true where that order holds, over the
// delays of the trains that they touch. Costs are rises above the root.
class ConflictModel {
 public:
  // Leaves out solutions whose rise is `room` or more. The workspace must stand at the root.
  ConflictModel(Workspace& workspace, std::span<const Disjunction> conflicts,
                std::span<const Nogood> nogoods, Cost room);

  // Seen to have no solution without asking CBC; the model is then of no use.
  bool impossible() const { return impossible_; }
  milp::Model& model() { return model_; }
  const std::vector<milp::Term>& objective(int tier) const { return delays_.objective(tier); }

  // The orders that hold in a solution.
  std::vector<Order> Orders(std::span<const double> values) const;

 private:
  // `head` starts at least `lag` after `tail`, which at the root it misses by `shortfall`.
  struct Arc {
    OperationId tail;
    OperationId head;
    Seconds lag;
    Seconds shortfall;
  };
  struct Way {
    Order order;
    Literal holds;
    std::vector<Arc> arcs;
  };

  Literal LiteralOf(Order order);
  bool Possible(Order order);
  void AddWay(Order order, Literal holds);
  void AddClause(std::span<const Literal> literals);
  void AddArcRows(const Way& way);
  // These take the ways between two trains.
  void AddPairClauses(std::span<const Way* const> ways);
  void AddLadderRow(std::span<const Way* const> ways, const Way& way, const Arc& arc);
  bool Implies(const Way& a, const Way& b) const;
  bool Excludes(const Way& a, const Way& b) const;
  Seconds Push(const Way& way, OperationId operation) const;

  Workspace& workspace_;
  Cost room_;
  milp::Model model_;
  DelayColumns delays_;
  std::map<Order, Literal> literals_;
  std::vector<Way> ways_;
  bool impossible_ = false;
};

}  // namespace meetpass::engine
