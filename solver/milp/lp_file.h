#pragma once

#include <ostream>
#include <span>
#include <string>

#include "solver/milp/model.h"

namespace meetpass::milp {

// Writes a model in CPLEX LP format, with a name for each column. A row must be an equation or be
// bounded on one side only.
void WriteLp(const Model& model, std::span<const std::string> names, std::ostream& out);

}  // namespace meetpass::milp
