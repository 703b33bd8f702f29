#include "client/tables/sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "client/tables/archive.h"
#include "client/tables/csv.h"
#include "client/tables/limits.h"
#include "client/tables/workbook.h"
#include "solver/messages/read_file.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {

using rail::InputError;

std::vector<Sheet> ParseSheets(const std::string& file, std::string_view bytes,
                               const RowScore& score, Reading& reading) {
  if (IsZip(bytes)) return ReadWorkbook(file, OpenZip(file, bytes));
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError(file + " is an .xls workbook, or has a password; save it as .xlsx or CSV");
  }
  if (bytes.starts_with("%PDF-")) throw InputError(file + " is a PDF; give an .xlsx or CSV file");
  std::vector<Sheet> sheets(1);
  Sheet& sheet = sheets.front();
  sheet.origin.file = file;
  const NextRow next_row = ReadCsv(file, BytesOf(bytes), score, reading);
  size_t cells = 0;
  while (const Row* const row = next_row()) {
    cells += row->cells.size();
    if (cells > kMaxSheetCells) {
      sheet.origin.Refuse(
          row->line, fmt::format("the file has more than the limit of {} cells", kMaxSheetCells));
    }
    sheet.rows.push_back(*row);
  }
  return sheets;
}

std::vector<Sheet> ReadSheets(const std::string& path, const RowScore& score, Reading& reading) {
  const bool piped = path == "-";
  return ParseSheets(piped ? "standard input" : path,
                     messages::ReadFile(piped ? "/dev/stdin" : path, kMaxSheetBytes), score,
                     reading);
}

Table TableOf(Sheet sheet, std::vector<Column> columns) {
  const auto rows = std::make_shared<const std::vector<Row>>(std::move(sheet.rows));
  return {std::move(sheet.origin),
          [rows, next = size_t{0}]() mutable {
            return next < rows->size() ? &(*rows)[next++] : nullptr;
          },
          std::move(columns)};
}

Table OpenTable(const std::string& path, const std::vector<Column>& columns, Reading& reading) {
  const RowScore score = [&](const Row& row) { return CountHeadings(row, columns); };
  std::vector<Sheet> sheets = ReadSheets(path, score, reading);
  const auto best = std::ranges::max_element(sheets, {}, [&](const Sheet& sheet) {
    int most = 0;
    if (sheet.hidden || sheets.size() == 1) return -1;
    for (const Row& row : sheet.rows) most = std::max(most, score(row));
    return most;
  });
  return TableOf(std::move(*best), columns);
}

}  // namespace meetpass::tables
