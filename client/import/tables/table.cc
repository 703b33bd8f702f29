#include "client/import/tables/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/import/tables/cell.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {
namespace {

using rail::InputError;
using text::Quote;

constexpr int kMostRowsAboveHeader = 100;

std::vector<std::string> Headings(const Row& row) {
  std::vector<std::string> headings;
  headings.reserve(row.cells.size());
  for (const std::string_view cell : row.cells) {
    headings.push_back(Fold(cell.substr(0, cell.find_first_of("([", 1))));
  }
  return headings;
}

// Where the earliest of the column's names that occurs at all does so.
std::vector<size_t> Find(const Column& column, const std::vector<std::string>& headings) {
  std::vector<size_t> positions;
  for (const std::string_view name : column.names) {
    const std::string folded = Fold(name);
    for (size_t i = 0; i < headings.size(); ++i) {
      if (headings[i] == folded) positions.push_back(i);
    }
    if (!positions.empty()) break;
  }
  return positions;
}

std::vector<std::string_view> Missing(const Row& row, const std::vector<Column>& columns) {
  const std::vector<std::string> headings = Headings(row);
  std::vector<std::string_view> missing;
  for (const Column& column : columns) {
    if (column.required && Find(column, headings).empty()) missing.push_back(column.names.front());
  }
  return missing;
}

}  // namespace

int CountHeadings(const Row& row, const std::vector<Column>& columns) {
  const std::vector<std::string> headings = Headings(row);
  return static_cast<int>(std::ranges::count_if(
      columns, [&](const Column& column) { return !Find(column, headings).empty(); }));
}

Table::Table(Origin origin, NextRow next_row, std::vector<Column> columns)
    : origin_(std::move(origin)), next_row_(std::move(next_row)), columns_(std::move(columns)) {
  FindHeader();
  const std::vector<std::string> headings = Headings(header_);
  for (const Column& column : columns_) {
    const std::vector<size_t> found = Find(column, headings);
    if (found.size() > 1) {
      origin_.Refuse(header_.line,
                     fmt::format("the header has both {} and {}; rename or remove one",
                                 Quote(header_[found[0]]), Quote(header_[found[1]])));
    }
    positions_.push_back(found.empty() ? kAbsent : found.front());
  }
}

void Table::FindHeader() {
  int most = 0;
  for (int above = 0; above <= kMostRowsAboveHeader; ++above) {
    const Row* const row = next_row_();
    if (row == nullptr && above == 0) throw InputError(origin_.Name() + " is empty");
    if (row == nullptr) break;
    const int count = CountHeadings(*row, columns_);
    const bool complete = count > 0 && Missing(*row, columns_).empty();
    if (complete || count > most) header_ = *row;
    if (complete) return;
    most = std::max(most, count);
  }
  const std::string missing = text::QuoteAll(Missing(header_, columns_));
  if (most == 0) {
    throw InputError(
        fmt::format("{}: there is no header; it needs the columns {}", origin_.Name(), missing));
  }
  const std::vector<std::string_view> present(header_.cells.begin(), header_.cells.end());
  origin_.Refuse(header_.line,
                 fmt::format("the header lacks {}; it has {}", missing, text::QuoteAll(present)));
}

bool Table::IsData(const Row& row) const {
  return !row[0].starts_with("# ") && row.cells != header_.cells;
}

bool Table::Next() {
  return NextWhere(0, [](std::string_view) { return true; });
}

bool Table::NextWhere(size_t column, const std::function<bool(std::string_view)>& wanted) {
  do {
    row_ = next_row_();
    if (row_ == nullptr) return false;
  } while (!IsData(*row_) || !wanted((*this)[column]));
  // In a text file, a delimiter too many shifts all the cells after it.
  for (size_t i = header_.cells.size(); origin_.sheet.empty() && i < row_->cells.size(); ++i) {
    if (row_->cells[i].empty()) continue;
    Refuse(
        fmt::format("{} stands beyond the header's {} columns; put quotes round a cell that holds "
                    "the delimiter",
                    Quote(row_->cells[i]), header_.cells.size()));
  }
  return true;
}

std::string_view Table::Filled(size_t column) const {
  if ((*this)[column].empty()) Refuse(fmt::format("{} is missing", columns_[column].names.front()));
  return (*this)[column];
}

std::optional<std::int64_t> Table::Integer(size_t column, std::int64_t least,
                                           std::int64_t most) const {
  const std::string_view text = (*this)[column];
  if (text.empty()) return std::nullopt;
  const std::optional<double> number = ParseNumber(text);
  // "1.000" may be a thousand.
  const size_t point = text.find_first_of(".,");
  const bool grouped = point != std::string_view::npos && text.size() - point == 4;
  if (!number || grouped || *number != std::floor(*number) ||
      *number < static_cast<double>(least) || *number > static_cast<double>(most)) {
    RefuseCell(column, fmt::format("is not a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(*number);
}

std::vector<std::string_view> Table::OtherHeadings() const {
  std::vector<std::string_view> others;
  for (size_t i = 0; i < header_.cells.size(); ++i) {
    if (!header_[i].empty() && std::ranges::count(positions_, i) == 0) others.push_back(header_[i]);
  }
  return others;
}

void Table::Refuse(std::string_view cause) const { origin_.Refuse(line(), cause); }

void Table::RefuseCell(size_t column, std::string_view cause) const {
  Refuse(fmt::format("{} {} {}", columns_[column].names.front(), Quote((*this)[column]), cause));
}

}  // namespace meetpass::tables
