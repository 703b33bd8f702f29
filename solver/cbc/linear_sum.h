#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "solver/milp/model.h"

namespace meetpass::solver {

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

}  // namespace meetpass::solver
