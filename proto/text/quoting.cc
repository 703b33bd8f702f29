#include "proto/text/quoting.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <fmt/format.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace meetpass::text {
namespace {

constexpr size_t kMostBytesQuoted = 80;
constexpr size_t kMostItemsQuoted = 10;

// Besides the classic controls, line separators and the marks that reverse the writing direction.
bool IsControl(UChar32 character) {
  return u_isISOControl(character) != 0 || (character >= 0x2028 && character <= 0x202e) ||
         (character >= 0x2066 && character <= 0x2069);
}

// Levenshtein's distance, ignoring ASCII case.
size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < to.size(); ++i) {
      const size_t change = absl::ascii_tolower(letter) == absl::ascii_tolower(to[i]) ? 0 : 1;
      const size_t least = std::min({diagonal + change, row[i] + 1, row[i + 1] + 1});
      diagonal = std::exchange(row[i + 1], least);
    }
  }
  return row.back();
}

}  // namespace

std::string Printable(std::string_view text) {
  std::string printable;
  printable.reserve(text.size());
  for (size_t next = 0; next < text.size();) {
    const size_t start = next;
    UChar32 character = 0;
    U8_NEXT(text.data(), next, text.size(), character);
    const std::string_view bytes = text.substr(start, next - start);
    if (character >= 0 && !IsControl(character)) {
      printable += bytes;
      continue;
    }
    for (const unsigned char byte : bytes) printable += fmt::format("\\x{:02x}", byte);
  }
  return printable;
}

std::string Quote(std::string_view text) {
  if (text.size() <= kMostBytesQuoted) return '"' + Printable(text) + '"';
  size_t end = kMostBytesQuoted;
  while (end > kMostBytesQuoted - U8_MAX_LENGTH && U8_IS_TRAIL(text[end])) --end;
  return '"' + Printable(text.substr(0, end)) + "...\"";
}

std::string QuoteAll(std::span<const std::string_view> items) {
  std::string list;
  for (const std::string_view item : items.first(std::min(items.size(), kMostItemsQuoted))) {
    list += (list.empty() ? "" : ", ") + Quote(item);
  }
  if (items.size() > kMostItemsQuoted) {
    list += fmt::format(" and {} more", items.size() - kMostItemsQuoted);
  }
  return list;
}

std::string DidYouMean(std::string_view text, std::span<const std::string_view> candidates) {
  if (text.empty() || text.size() > kMostBytesQuoted) return "";
  const size_t tolerance = std::max<size_t>(text.size() / 3, text.size() > 3 ? 2 : 1);
  std::string_view best;
  size_t best_distance = tolerance + 1;
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > text.size() + tolerance) continue;
    const size_t distance = EditDistance(text, candidate);
    if (distance < best_distance && distance < std::max(text.size(), candidate.size())) {
      best = candidate;
      best_distance = distance;
    }
  }
  if (best.empty() && text.size() > 3) {
    const auto longer = std::ranges::find_if(candidates, [&](std::string_view candidate) {
      return absl::StartsWithIgnoreCase({candidate.data(), candidate.size()},
                                        {text.data(), text.size()});
    });
    if (longer != candidates.end()) best = *longer;
  }
  return best.empty() ? "" : fmt::format("; did you mean {}?", Quote(best));
}

}  // namespace meetpass::text
