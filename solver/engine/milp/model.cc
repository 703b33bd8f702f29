#include "solver/engine/milp/model.h"

#include <fmt/format.h>

#include <cmath>
#include <vector>

namespace meetpass::milp {
namespace {

// Readers limit the length of a line.
constexpr size_t kTermsPerLine = 6;

void WriteTerms(std::span<const Term> terms, std::span<const std::string> names,
                std::ostream& out) {
  for (size_t i = 0; i < terms.size(); ++i) {
    if (i > 0 && i % kTermsPerLine == 0) out << "\n ";
    out << fmt::format(" {} {} {}", terms[i].coefficient < 0 ? '-' : '+',
                       std::abs(terms[i].coefficient), names[terms[i].column]);
  }
}

}  // namespace

void WriteLp(const Model& model, std::span<const std::string> names, std::ostream& out) {
  std::vector<Term> objective;
  for (ColumnId column = 0; column < std::ssize(model.columns); ++column) {
    const double cost = model.columns[column].cost;
    if (cost != 0) objective.push_back({column, cost});
  }
  if (objective.empty() && !names.empty()) objective.push_back({0, 0});
  out << "Minimize\n objective:";
  WriteTerms(objective, names, out);

  out << "\nSubject To\n";
  for (size_t i = 0; i < model.rows.size(); ++i) {
    const Model::Row& row = model.rows[i];
    out << " r" << i << ':';
    WriteTerms(model.TermsOf(i), names, out);
    out << (row.lower == row.upper    ? fmt::format(" = {}\n", row.lower)
            : row.upper == kUnbounded ? fmt::format(" >= {}\n", row.lower)
                                      : fmt::format(" <= {}\n", row.upper));
  }

  out << "Bounds\n";
  for (size_t i = 0; i < model.columns.size(); ++i) {
    const Model::Column& column = model.columns[i];
    out << (column.upper == kUnbounded
                ? fmt::format(" {} >= {}\n", names[i], column.lower)
                : fmt::format(" {} <= {} <= {}\n", column.lower, names[i], column.upper));
  }
  out << "General\n";
  for (size_t i = 0; i < model.columns.size(); ++i) {
    if (model.columns[i].integer) out << ' ' << names[i] << '\n';
  }
  out << "End\n";
}

}  // namespace meetpass::milp
