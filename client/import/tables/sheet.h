#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/tables/row.h"
#include "client/import/tables/table.h"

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

// The table of a text file, or of the workbook's sheet whose header names most of the columns. A
// text file is split into cells a row at a time, so it may have more than a sheet can.
class TableFile {
 public:
  TableFile(const std::string& path, std::vector<Column> columns);

  // From its first row, as often as is needed. `reading` must outlast the result.
  Table Open(Reading& reading) const;

 private:
  std::string name_;
  std::shared_ptr<const std::string> bytes_;
  std::vector<Column> columns_;
};

inline Table OpenTable(const std::string& path, const std::vector<Column>& columns,
                       Reading& reading) {
  return TableFile(path, columns).Open(reading);
}

}  // namespace meetpass::tables
