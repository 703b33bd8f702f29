#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meetpass::importing {

// A cell's text made valid as an id or a name: printable, and cut to the limit.
std::string ToId(std::string_view text);
std::string ToName(std::string_view text);

// "101" from the "101.0" that a program makes of a train's or a track's number.
std::string_view WithoutPointZero(std::string_view text);

// A territory's id, easy to type and safe in an address: "re-3" from "RE_3".
std::string ToTerritory(std::string_view text);

// More items than this need not be gathered for a note.
inline constexpr size_t kMostItemsNoted = 1000;

// Adds `<what>: "a", "b".` unless there are no items. Of many, it gives the first and a count.
void AddNote(std::vector<std::string>& notes, std::string_view what,
             const std::vector<std::string>& items);

}  // namespace meetpass::importing
