#include "client/terminal/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "solver/messages/quoting.h"

namespace meetpass::client {
namespace {

// In a terminal's columns. fmt knows the width, but shows it only by how much it pads.
size_t Width(const std::string& text) {
  const size_t padding = fmt::formatted_size("{:<{}}", text, text.size()) - text.size();
  return text.size() - padding;
}

}  // namespace

std::string FormatTable(Table table) {
  std::vector<size_t> widths;
  for (auto& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t column = 0; column < row.size(); ++column) {
      row[column] = messages::Printable(row[column]);
      widths[column] = std::max(widths[column], Width(row[column]));
    }
  }
  std::string text;
  for (const auto& row : table) {
    std::string line;
    for (size_t column = 0; column < row.size(); ++column) {
      line += fmt::format("{:<{}}  ", row[column], widths[column]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace meetpass::client
