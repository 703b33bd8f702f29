#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <ostream>
#include <span>
#include <string>
#include <vector>

namespace meetpass::milp {

inline constexpr double kUnbounded = std::numeric_limits<double>::max();

using ColumnId = std::int32_t;

struct Term {
  ColumnId column = 0;
  double coefficient = 0;
};

// A mixed-integer linear program, to be minimised.
struct Model {
  struct Column {
    double lower = 0;
    double upper = 0;
    double cost = 0;
    bool integer = false;
  };
  struct Row {
    double lower = 0;
    double upper = 0;
    std::int64_t end = 0;  // Its terms begin where those of the row before it end.
  };

  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<Term> terms;

  ColumnId AddColumn(double lower, double upper, bool integer = false) {
    columns.push_back({lower, upper, 0, integer});
    return static_cast<ColumnId>(columns.size() - 1);
  }
  ColumnId AddBinary() { return AddColumn(0, 1, true); }

  // No column may appear twice in a row.
  void AddRow(double lower, std::span<const Term> row, double upper = kUnbounded) {
    terms.insert(terms.end(), row.begin(), row.end());
    rows.push_back({lower, upper, std::ssize(terms)});
  }
  void AddRow(double lower, std::initializer_list<Term> row, double upper = kUnbounded) {
    AddRow(lower, std::span(row.begin(), row.size()), upper);
  }
  std::span<const Term> TermsOf(size_t row) const {
    const std::int64_t begin = row == 0 ? 0 : rows[row - 1].end;
    return std::span(terms).subspan(begin, rows[row].end - begin);
  }

  void SetObjective(std::span<const Term> objective) {
    for (Column& column : columns) column.cost = 0;
    for (const Term& term : objective) columns[term.column].cost += term.coefficient;
  }
};

// The objective is taken to be a whole number at every solution that matters.
struct Options {
  double cutoff = kUnbounded;  // Only solutions that cost less are wanted.
  double seconds = 0;
  // True: CBC as its own command line runs it. False: bare branch and bound, which starts faster.
  bool standard = false;
  int seed = 0;
};

struct Result {
  // False if time ran out. Else the first solution is optimal, or none is below the cutoff.
  bool complete = false;
  double bound = -kUnbounded;
  std::vector<std::vector<double>> solutions;  // The best first.
};

// A bound from floating point as a whole number, erring low, for an objective that is never
// negative.
inline std::int64_t WholeBound(double bound) {
  return static_cast<std::int64_t>(std::ceil(std::clamp(bound - 0.5, 0.0, 1e15)));
}

// Writes a model in CPLEX LP format, with a name for each column. A row must be an equation or be
// bounded on one side only.
void WriteLp(const Model& model, std::span<const std::string> names, std::ostream& out);

}  // namespace meetpass::milp
