#pragma once

#include <string>
#include <string_view>

namespace meetpass::messages {

// A text file as valid UTF-8 with no byte-order mark and "\n" between lines. It may come as UTF-8
// or UTF-16, marked or not. Anything else throws rail::InputError with the line.
std::string DecodeText(std::string_view bytes);

}  // namespace meetpass::messages
