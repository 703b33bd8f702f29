#include "client/import/tables/cell.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

namespace meetpass::tables {
namespace {

bool IsAscii(std::string_view text) { return std::ranges::all_of(text, absl::ascii_isascii); }

bool IsBlank(UChar32 character) {
  constexpr UChar32 kEndOfDosFile = 0x1a;
  constexpr UChar32 kZeroWidthSpace = 0x200b;
  constexpr UChar32 kByteOrderMark = 0xfeff;
  return u_isUWhiteSpace(character) != 0 || character == kEndOfDosFile ||
         character == kZeroWidthSpace || character == kByteOrderMark;
}

void CollapseSpace(std::string& cell) {
  size_t length = 0;
  bool gap = false;
  for (size_t next = 0; next < cell.size();) {
    size_t start = next;
    UChar32 character = 0;
    U8_NEXT(cell.data(), next, cell.size(), character);
    if (IsBlank(character)) {
      gap = length > 0;
      continue;
    }
    if (gap) cell[length++] = ' ';
    gap = false;
    while (start < next) cell[length++] = cell[start++];
  }
  cell.resize(length);
}

// In lower case, with each accent apart from its letter.
icu::UnicodeString Decompose(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const normalizer = icu::Normalizer2::getNFKDInstance(status);
  if (normalizer == nullptr) throw std::runtime_error("ICU lacks its normalisation data");
  return normalizer->normalize(icu::UnicodeString::fromUTF8(text), status).foldCase();
}

// Calls `visit` with each character but the accents, in lower case.
void VisitFolded(std::string_view text, const auto& visit) {
  if (IsAscii(text)) {
    for (const char letter : text) visit(absl::ascii_tolower(letter));
    return;
  }
  const icu::UnicodeString decomposed = Decompose(text);
  for (int i = 0; i < decomposed.length(); i = decomposed.moveIndex32(i, 1)) {
    if (u_charType(decomposed.char32At(i)) != U_NON_SPACING_MARK) visit(decomposed.char32At(i));
  }
}

void Append(std::string& text, UChar32 character) {
  if (U8_IS_SINGLE(character) && character <= 0xff) {
    text += static_cast<char>(character);
  } else {
    icu::UnicodeString(character).toUTF8String(text);
  }
}

}  // namespace

void CleanCell(std::string& cell) {
  if (!std::ranges::all_of(cell, [](unsigned char c) { return c > ' ' && c <= '~'; })) {
    CollapseSpace(cell);
  }
  if (cell.starts_with('\'')) {
    const size_t first = cell.find_first_not_of('\'');
    if (first != std::string::npos && cell.find_first_of("=+-@") == first) cell.erase(0, 1);
  } else if (cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1) {
    cell = cell.substr(2, cell.size() - 3);
    CollapseSpace(cell);
  }
}

std::string TextCell(std::string text) {
  text.erase(0, text.find_first_not_of(' '));
  const size_t first = text.find_first_not_of('\'');
  if (first != std::string::npos && text.find_first_of("=+-@") == first) text = '\'' + text;
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  return '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

std::string Fold(std::string_view text) {
  std::string folded;
  VisitFolded(text, [&](UChar32 character) {
    if (u_isalnum(character) != 0) Append(folded, character);
  });
  return folded;
}

std::vector<std::string> FoldWords(std::string_view text) {
  enum Kind { kOther, kLetter, kDigit };
  std::vector<std::string> words;
  Kind before = kOther;
  VisitFolded(text, [&](UChar32 character) {
    Kind kind = u_isalpha(character) != 0 ? kLetter : kOther;
    if (u_isdigit(character) != 0) kind = kDigit;
    if (kind != kOther && kind != before) words.emplace_back();
    if (kind != kOther) Append(words.back(), character);
    before = kind;
  });
  return words;
}

std::string Caseless(std::string_view text) {
  if (IsAscii(text)) return absl::AsciiStrToLower({text.data(), text.size()});
  std::string caseless;
  return Decompose(text).toUTF8String(caseless);
}

std::optional<double> ParseNumber(std::string_view text) {
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  std::ranges::replace(plain, ',', '.');
  double number = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), number);
  if (error != std::errc() || end != plain.data() + plain.size() || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

}  // namespace meetpass::tables
