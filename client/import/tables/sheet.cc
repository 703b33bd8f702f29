#include "client/import/tables/sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "client/import/tables/archive.h"
#include "client/import/tables/csv.h"
#include "client/import/tables/row.h"
#include "client/import/tables/workbook.h"
#include "proto/text/read_file.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {

using rail::InputError;

namespace {

std::string NameOf(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string ReadBytes(const std::string& path) {
  return text::ReadFile(path == "-" ? "/dev/stdin" : path, kMaxSheetBytes);
}

void CheckIsText(const std::string& file, std::string_view bytes) {
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError(file + " is an .xls workbook, or has a password; save it as .xlsx or CSV");
  }
  if (bytes.starts_with("%PDF-")) throw InputError(file + " is a PDF; give an .xlsx or CSV file");
}

}  // namespace

std::vector<Sheet> ParseSheets(const std::string& file, std::string_view bytes,
                               const RowScore& score, Reading& reading) {
  if (IsZip(bytes)) return ReadWorkbook(file, OpenZip(file, bytes));
  CheckIsText(file, bytes);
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
  return ParseSheets(NameOf(path), ReadBytes(path), score, reading);
}

Table TableOf(Sheet sheet, std::vector<Column> columns) {
  const auto rows = std::make_shared<const std::vector<Row>>(std::move(sheet.rows));
  return {std::move(sheet.origin),
          [rows, next = size_t{0}]() mutable {
            return next < rows->size() ? &(*rows)[next++] : nullptr;
          },
          std::move(columns)};
}

TableFile::TableFile(const std::string& path, std::vector<Column> columns)
    : name_(NameOf(path)),
      bytes_(std::make_shared<const std::string>(ReadBytes(path))),
      columns_(std::move(columns)) {}

Table TableFile::Open(Reading& reading) const {
  const RowScore score = [columns = columns_](const Row& row) {
    return CountHeadings(row, columns);
  };
  if (!IsZip(*bytes_)) {
    CheckIsText(name_, *bytes_);
    const NextBytes next_bytes = [kept = bytes_, next = BytesOf(*bytes_)](std::span<char> buffer) {
      return next(buffer);
    };
    return {{.file = name_}, ReadCsv(name_, next_bytes, score, reading), columns_};
  }
  std::vector<Sheet> sheets = ParseSheets(name_, *bytes_, score, reading);
  const auto best = std::ranges::max_element(sheets, {}, [&](const Sheet& sheet) {
    int most = 0;
    if (sheet.hidden || sheets.size() == 1) return -1;
    for (const Row& row : sheet.rows) most = std::max(most, score(row));
    return most;
  });
  return TableOf(std::move(*best), columns_);
}

}  // namespace meetpass::tables
