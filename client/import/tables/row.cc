#include "client/import/tables/row.h"

#include <fmt/format.h>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {

std::string Origin::Name() const {
  return sheet.empty() ? file : fmt::format("{}, sheet {}", file, text::Quote(sheet));
}

std::string Origin::Place(std::int64_t line) const {
  return fmt::format("{}: {} {}", Name(), sheet.empty() ? "line" : "row", line);
}

std::string Origin::Place(std::int64_t line, size_t column) const {
  constexpr size_t kLetters = 26;
  std::string letters;
  for (size_t rest = column + 1; rest > 0; rest = (rest - 1) / kLetters) {
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % kLetters));
  }
  return fmt::format("{}, column {}", Place(line), letters);
}

void Origin::Refuse(std::int64_t line, std::string_view cause) const {
  throw rail::InputError(fmt::format("{}: {}", Place(line), cause));
}

}  // namespace meetpass::tables
