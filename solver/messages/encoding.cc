#include "solver/messages/encoding.h"

#include <fmt/format.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <bit>

#include "solver/rail/input_error.h"

namespace meetpass::messages {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void Refuse(std::string_view text_before, std::string_view cause) {
  throw rail::InputError(fmt::format("line {}: {}; save the file as UTF-8",
                                     std::ranges::count(text_before, '\n') + 1, cause));
}

std::string FromUtf16(std::string_view bytes, std::endian order) {
  std::u16string units(bytes.size() / 2, 0);
  const size_t high = order == std::endian::big ? 0 : 1;
  for (size_t i = 0; i < units.size(); ++i) {
    units[i] = static_cast<char16_t>(static_cast<unsigned char>(bytes[2 * i + high]) << 8 |
                                     static_cast<unsigned char>(bytes[2 * i + 1 - high]));
  }
  std::string text;
  for (size_t next = 0; next < units.size();) {
    UChar32 character = 0;
    U16_NEXT(units.data(), next, units.size(), character);
    if (U_IS_SURROGATE(character)) Refuse(text, "the text is not valid UTF-16");
    std::array<char, U8_MAX_LENGTH> encoded{};
    size_t length = 0;
    U8_APPEND_UNSAFE(encoded, length, character);
    text.append(encoded.data(), length);
  }
  if (bytes.size() % 2 != 0) Refuse(text, "the UTF-16 text ends in the middle of a character");
  return text;
}

std::string ToUtf8(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    Refuse("", "the text is UTF-32");
  }
  if (bytes.starts_with("\xff\xfe")) return FromUtf16(bytes, std::endian::little);
  if (bytes.starts_with("\xfe\xff")) return FromUtf16(bytes, std::endian::big);
  // Unmarked UTF-16 shows by the zero half of its first character, which is ASCII in our formats.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return FromUtf16(bytes, bytes[0] == 0 ? std::endian::big : std::endian::little);
  }
  return std::string(bytes);
}

void NormaliseLineEnds(std::string& text) {
  size_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[length++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(length);
}

void CheckUtf8(std::string_view text) {
  for (size_t next = 0; next < text.size();) {
    const size_t start = next;
    UChar32 character = 0;
    U8_NEXT(text.data(), next, text.size(), character);
    if (character > 0) continue;
    Refuse(text.substr(0, start),
           fmt::format("byte 0x{:02x} is not UTF-8 text", static_cast<unsigned char>(text[start])));
  }
}

}  // namespace

std::string DecodeText(std::string_view bytes) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  std::string text = ToUtf8(bytes);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  NormaliseLineEnds(text);
  CheckUtf8(text);
  return text;
}

}  // namespace meetpass::messages
