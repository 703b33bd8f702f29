#pragma once

#include <map>
#include <string>

namespace meetpass::test {

// Contents by name.
using Files = std::map<std::string, std::string>;

// The bytes of a zip file.
std::string Zip(const Files& files);

// The parts of an .xlsx file. Each sheet is given by the XML of its rows. Cells may use the styles
// 1 (h:mm), 2 ([h]:mm), 3 (0.00), 4 (a date and time) and 5 (a date).
Files WorkbookParts(const Files& sheets, const std::string& shared_strings = "");

}  // namespace meetpass::test
