#pragma once

#include <string>
#include <vector>

#include "client/tables/archive.h"
#include "client/tables/sheet.h"

namespace meetpass::tables {

// The sheets of an .xlsx file, at least one. A formula gives its saved result, and a number the
// text that NumberFormat makes of it.
std::vector<Sheet> ReadWorkbook(const std::string& file, const Archive& archive);

}  // namespace meetpass::tables
