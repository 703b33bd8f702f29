#pragma once

#include <string>
#include <string_view>

namespace meetpass::test {

// Gives the input to the reader that its first byte names, and returns the draft as text or the
// error's message. Any other exception is a fault.
//   c  The rest is a spreadsheet, as text or .xlsx.
//   x  The parts of a workbook, each after a form feed and a line with its name.
//   g  The files of a feed, likewise. Route "r" is read for 2026-05-13.
std::string ReadAnything(std::string_view input);

}  // namespace meetpass::test
