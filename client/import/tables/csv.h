#pragma once

#include <string>

#include "client/import/tables/row.h"

namespace meetpass::tables {

// The rows of a text file in any encoding that text::TextDecoder takes, read as they are asked
// for. Commas, semicolons, tabs or bars part the cells: as a first line `sep=;` says, or else as
// `score` finds best. `reading` must outlast the result.
NextRow ReadCsv(const std::string& file, NextBytes next_bytes, const RowScore& score,
                Reading& reading);

}  // namespace meetpass::tables
