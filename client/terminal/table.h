#pragma once

#include <string>
#include <vector>

namespace meetpass::client {

// Rows of cells. A row may have fewer cells than another.
using Table = std::vector<std::vector<std::string>>;

// One line a row, with the columns aligned and control characters escaped.
std::string FormatTable(Table table);

}  // namespace meetpass::client
