#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/tables/row.h"
#include "client/tables/table.h"

// Spreadsheets, saved as text or as .xlsx, and held whole.
namespace meetpass::tables {

struct Sheet {
  Origin origin;
  std::vector<Row> rows;
  bool hidden = false;
};

// A text file's one sheet, or a workbook's, in order. The content tells which it is.
std::vector<Sheet> ParseSheets(const std::string& file, std::string_view bytes,
                               const RowScore& score, Reading& reading);
// The same from a file. The path "-" means standard input.
std::vector<Sheet> ReadSheets(const std::string& path, const RowScore& score, Reading& reading);

Table TableOf(Sheet sheet, std::vector<Column> columns);

// The table of a text file, or of the workbook's sheet whose header names most of the columns.
Table OpenTable(const std::string& path, const std::vector<Column>& columns, Reading& reading);

}  // namespace meetpass::tables
