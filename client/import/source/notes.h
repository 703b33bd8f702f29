#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meetpass::importing {

// More items than this need not be gathered for a note.
inline constexpr size_t kMostItemsNoted = 1000;

// Adds `<what>: "a", "b".` unless there are no items. Of many, it gives the first and a count.
void AddNote(std::vector<std::string>& notes, std::string_view what,
             const std::vector<std::string>& items);

}  // namespace meetpass::importing
