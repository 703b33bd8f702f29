#include "client/import/source/notes.h"

#include <fmt/format.h>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {

void AddNote(std::vector<std::string>& notes, std::string_view what,
             const std::vector<std::string>& items) {
  if (items.empty()) return;
  const std::vector<std::string_view> views(items.begin(), items.end());
  notes.push_back(fmt::format("{}: {}.", what, text::QuoteAll(views)));
}

Skipped::Skipped(const std::vector<std::string>& names) {
  for (const std::string& name : names) met_[name] = false;
}

bool Skipped::Includes(const std::string& name) {
  const auto found = met_.find(name);
  if (name.empty() || found == met_.end()) return false;
  found->second = true;
  return true;
}

void Skipped::Finish(std::vector<std::string>& notes) const {
  std::vector<std::string> names;
  for (const auto& [name, met] : met_) {
    if (!met) {
      throw rail::InputError(
          fmt::format("--skip {} names none of the day's trains", text::Quote(name)));
    }
    names.push_back(name);
  }
  AddNote(notes, "Left out, as asked", names);
}

}  // namespace meetpass::importing
