#include "client/import/source/notes.h"

#include <fmt/format.h>

#include "solver/messages/quoting.h"

namespace meetpass::importing {

void AddNote(std::vector<std::string>& notes, std::string_view what,
             const std::vector<std::string>& items) {
  if (items.empty()) return;
  const std::vector<std::string_view> views(items.begin(), items.end());
  notes.push_back(fmt::format("{}: {}.", what, messages::QuoteAll(views)));
}

}  // namespace meetpass::importing
