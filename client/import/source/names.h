#pragma once

#include <string>
#include <string_view>

namespace meetpass::importing {

// Never within a character, nor after a space.
std::string CutTo(std::string text, size_t most_bytes);

// Any text made valid as an id or a name: printable, and cut to the limit.
std::string ToId(std::string_view text);
std::string ToName(std::string_view text);

// "101" from the "101.0" that a program makes of a train's or a track's number.
std::string_view WithoutPointZero(std::string_view text);

// A territory's id, easy to type and safe in an address: "re-3" from "RE_3".
std::string ToTerritory(std::string_view text);

}  // namespace meetpass::importing
