#pragma once

#include <span>
#include <string>

#include "client/import/running.h"

namespace meetpass::importing::sheet {

// Reads tables with a row for each call of each train on each date, as docs/history.md describes.
// `code_page` is as for tables::Reading. Throws rail::InputError with the file, the row and the
// cause.
Running ReadRunning(std::span<const std::string> paths, const std::string& code_page);

}  // namespace meetpass::importing::sheet
