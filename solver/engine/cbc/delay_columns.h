#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "solver/engine/core/workspace.h"
#include "solver/engine/milp/model.h"

namespace meetpass::engine {

inline constexpr milp::ColumnId kNoColumn = -1;

// A binary column or its complement. Without a column it is false, and its complement true.
struct Literal {
  milp::ColumnId column = kNoColumn;
  bool negated = false;

  Literal operator!() const { return {column, !negated}; }
  bool operator==(const Literal&) const = default;
};

// The left side of a row, with whole coefficients, in which columns may recur.
class LinearSum {
 public:
  // No column stands for zero.
  LinearSum& Add(std::int64_t coefficient, milp::ColumnId column) {
    if (column != kNoColumn) coefficients_[column] += coefficient;
    return *this;
  }
  LinearSum& Add(std::int64_t coefficient, Literal literal) {
    if (literal.negated) constant_ += coefficient;
    return Add(literal.negated ? -coefficient : coefficient, literal.column);
  }

  // Adds the row "at least `lower`" unless the columns' bounds imply it. False if they forbid it.
  bool AtLeast(std::int64_t lower, milp::Model& model) const {
    std::vector<milp::Term> terms;
    double least = 0;
    double most = 0;
    for (const auto& [column, whole] : coefficients_) {
      if (whole == 0) continue;
      const auto coefficient = static_cast<double>(whole);
      const milp::Model::Column& bounds = model.columns[column];
      least += coefficient * (whole > 0 ? bounds.lower : bounds.upper);
      most += coefficient * (whole > 0 ? bounds.upper : bounds.lower);
      terms.push_back({column, coefficient});
    }
    const auto wanted = static_cast<double>(lower - constant_);
    if (least < wanted && !terms.empty()) model.AddRow(wanted, terms);
    return most >= wanted;
  }

 private:
  std::map<milp::ColumnId, std::int64_t> coefficients_;
  std::int64_t constant_ = 0;
};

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

}  // namespace meetpass::engine
