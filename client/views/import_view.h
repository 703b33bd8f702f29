#pragma once

#include <string>

#include "client/import/railway/conversion.h"

namespace meetpass::client {

// What an import made of its source: the trains, the railway as far as it was inferred, the notes.
std::string FormatImport(const importing::Conversion& conversion);

}  // namespace meetpass::client
