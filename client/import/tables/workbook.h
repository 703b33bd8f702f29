#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/import/tables/archive.h"
#include "client/import/tables/sheet.h"

namespace meetpass::tables {

// What a workbook's format makes of a cell's number.
class NumberFormat {
 public:
  NumberFormat() = default;  // "General".
  // From a code such as "hh:mm" or "0.00".
  explicit NumberFormat(std::string_view code);
  // From the number of one of Excel's own.
  static NumberFormat BuiltIn(int id);

  // A time is "25:10:00", a date "2026-05-13", and both "2026-05-13 07:05:00". Other numbers have
  // at least the digits that the format shows, and are never rounded to them.
  std::string Show(double number, bool counts_from_1904) const;

 private:
  bool time_ = false;
  bool date_ = false;
  size_t whole_digits_ = 0;
  size_t decimals_ = 0;
};

// The sheets of an .xlsx file, at least one. A formula gives its saved result, and a number the
// text that NumberFormat makes of it.
std::vector<Sheet> ReadWorkbook(const std::string& file, const Archive& archive);

}  // namespace meetpass::tables
