#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace meetpass::importing {

// More items than this need not be gathered for a note.
inline constexpr size_t kMostItemsNoted = 1000;

// Adds `<what>: "a", "b".` unless there are no items. Of many, it gives the first and a count.
void AddNote(std::vector<std::string>& notes, std::string_view what,
             const std::vector<std::string>& items);

// The trains that the user wants left out.
class Skipped {
 public:
  explicit Skipped(const std::vector<std::string>& names);

  bool Includes(const std::string& name);

  // Notes what was left out. Throws rail::InputError for a name that Includes was never asked.
  void Finish(std::vector<std::string>& notes) const;

 private:
  std::map<std::string, bool> met_;
};

}  // namespace meetpass::importing
