#pragma once

#include <string>
#include <vector>

#include "client/import/railway/conversion.h"

namespace meetpass::client {

// What an import made of its source: the trains, the railway as far as it was inferred, the notes,
// and the conflicts of its timetable.
std::string FormatImport(const importing::Conversion& conversion,
                         const std::vector<std::string>& conflicts);

}  // namespace meetpass::client
