#include "client/import/source/names.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "client/import/tables/cell.h"
#include "proto/text/fields.h"
#include "proto/text/quoting.h"

namespace meetpass::importing {
namespace {

constexpr size_t kLongestTerritory = 48;

}  // namespace

std::string CutTo(std::string text, size_t most_bytes) {
  size_t end = std::min(text.size(), most_bytes);
  const auto continues_character = [](char byte) { return (byte & 0xc0) == 0x80; };
  while (end > 0 && (continues_character(text[end]) || text[end - 1] == ' ')) --end;
  text.resize(end);
  return text;
}

std::string ToId(std::string_view text) { return CutTo(text::Printable(text), text::kMaxIdBytes); }

std::string ToName(std::string_view text) {
  return CutTo(text::Printable(text), text::kMaxNameBytes);
}

std::string_view WithoutPointZero(std::string_view text) {
  const size_t point = text.find_first_not_of("0123456789");
  return text.ends_with(".0") && point > 0 && point + 2 == text.size() ? text.substr(0, point)
                                                                       : text;
}

std::string ToTerritory(std::string_view text) {
  std::string id;
  for (size_t start = 0; start < text.size() && id.size() < kLongestTerritory;) {
    const size_t end = std::min(text.find_first_of(" -_/.,", start), text.size());
    std::string word = tables::Fold(text.substr(start, end - start));
    std::erase_if(word, [](char letter) { return !absl::ascii_isalnum(letter); });
    if (!word.empty()) id += (id.empty() ? "" : "-") + word;
    start = end + 1;
  }
  return id.empty() ? "railway" : id.substr(0, kLongestTerritory);
}

}  // namespace meetpass::importing
