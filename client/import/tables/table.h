#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/tables/row.h"

namespace meetpass::tables {

struct Column {
  // Headings, compared as by Fold and without a remark in brackets. Errors use the first; where a
  // file has several of them, the earliest listed counts.
  std::vector<std::string_view> names;
  bool required = false;
};

// How many of the columns the row names.
int CountHeadings(const Row& row, const std::vector<Column>& columns);

// A file's rows under named columns, one at a time. The header is the first row that names all the
// required columns. What stands above it, empty rows, repeats of the header and comments that begin
// with "# " are passed over.
//
//   enum { kStation, kTracks };
//   Table table = OpenTable(path, {{{"station", "stop"}, true}, {{"tracks"}}}, reading);
//   while (table.Next()) {
//     if (table[kStation].empty()) table.Refuse("the station is missing");
//   }
class Table {
 public:
  Table(Origin origin, NextRow next_row, std::vector<Column> columns);

  // Moves to the next row, or at first to the first. False after the last.
  bool Next();
  // The same, past all rows whose cell in `column` is not wanted. Those are not checked.
  bool NextWhere(size_t column, const std::function<bool(std::string_view)>& wanted);

  // A column is given by its position in the constructor's list.
  bool Has(size_t column) const { return positions_[column] != kAbsent; }
  // Empty if the file lacks the column. Lasts until the next row.
  std::string_view operator[](size_t column) const { return (*row_)[positions_[column]]; }
  // Refuses an empty cell.
  std::string_view Filled(size_t column) const;
  // Refuses what is no whole number in that range, and gives nothing for an empty cell.
  std::optional<std::int64_t> Integer(size_t column, std::int64_t least, std::int64_t most) const;

  // The header's cells that name none of the columns.
  std::vector<std::string_view> OtherHeadings() const;
  const Origin& origin() const { return origin_; }
  const Row& row() const { return *row_; }
  std::int64_t line() const { return row_->line; }

  // Throws "line.csv: line 7: <cause>".
  [[noreturn]] void Refuse(std::string_view cause) const;
  // Throws `line.csv: line 7: tracks "two" <cause>`.
  [[noreturn]] void RefuseCell(size_t column, std::string_view cause) const;

 private:
  static constexpr size_t kAbsent = -1;

  void FindHeader();
  bool IsData(const Row& row) const;

  Origin origin_;
  NextRow next_row_;
  std::vector<Column> columns_;
  Row header_;
  std::vector<size_t> positions_;  // Of each column in a row.
  const Row* row_ = nullptr;
};

}  // namespace meetpass::tables
