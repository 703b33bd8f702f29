#include "proto/text/encoding.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <utility>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
constexpr size_t kNone = std::string_view::npos;

bool IsAscii(std::string_view bytes) {
  unsigned char all = 0;
  for (const unsigned char byte : bytes) all |= byte;
  return U8_IS_SINGLE(all);
}

// The name of UTF-16 or UTF-32 where a mark or the zero halves of ASCII characters show it.
std::string WideEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  constexpr size_t kSampled = 512;
  bytes = bytes.substr(0, kSampled);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  const bool first_is_wide = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
  if (!first_is_wide && std::max(zeros[0], zeros[1]) <= bytes.size() / 8 + 1) return "";
  return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

// Where the first character starts for which `is_sought(character, its bytes)` holds. A character
// that is not UTF-8 is negative.
size_t FindCharacter(std::string_view bytes, const auto& is_sought) {
  for (size_t next = 0; next < bytes.size();) {
    const size_t start = next;
    UChar32 character = 0;
    U8_NEXT(bytes.data(), next, bytes.size(), character);
    if (is_sought(character, bytes.substr(start, next - start))) return start;
  }
  return kNone;
}

size_t FindInvalidUtf8(std::string_view bytes) {
  return FindCharacter(bytes, [](UChar32 character, std::string_view) { return character < 0; });
}

// Windows-1252 happens to be valid UTF-8 where a capital with an accent comes before punctuation.
size_t FindEvidentUtf8(std::string_view bytes) {
  return FindCharacter(bytes, [](UChar32 character, std::string_view encoded) {
    constexpr std::string_view kPunctuation = "\x85\x91\x92\x93\x94\x96\x97\xa0\xab\xbb";
    const bool by_chance =
        encoded.size() == 2 && character > 0xff && kPunctuation.find(encoded.back()) != kNone;
    return character > 0x7f && !by_chance;
  });
}

// The first byte that betrays another code page: one that Windows-1252 lacks, a sign such as ³ in
// the middle of a word, or the fourth accented letter in a row, as in Cyrillic or Greek.
size_t FindForeignByte(std::string_view bytes) {
  constexpr std::string_view kUnused = "\x81\x8d\x8f\x90\x9d";
  constexpr std::string_view kSigns =
      "\x82\x83\x84\x86\x87\x88\x89\x98\xa1\xa2\xa3\xa4\xa5\xa6\xa8\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc"
      "\xbd\xbe\xbf";
  int run = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    const auto byte = static_cast<unsigned char>(bytes[i]);
    run = byte >= 0xc0 ? run + 1 : 0;
    if (U8_IS_SINGLE(byte)) continue;
    const bool in_word = i > 0 && i + 1 < bytes.size() && absl::ascii_isalpha(bytes[i - 1]) &&
                         absl::ascii_isalpha(bytes[i + 1]);
    if (run == 4 || kUnused.find(bytes[i]) != kNone) return i;
    if (in_word && kSigns.find(bytes[i]) != kNone) return i;
  }
  return kNone;
}

std::string FirstWordBeyondAscii(std::string_view text) {
  const auto is_beyond = [](char byte) { return !U8_IS_SINGLE(byte); };
  const auto is_letter = [&](char byte) { return is_beyond(byte) || absl::ascii_isalpha(byte); };
  const auto first = std::find_if(text.begin(), text.end(), is_beyond);
  return {std::find_if_not(std::make_reverse_iterator(first), text.rend(), is_letter).base(),
          std::find_if_not(first, text.end(), is_letter)};
}

std::string NotUtf8(char byte) {
  return fmt::format("byte 0x{:02x} is not UTF-8 text", static_cast<unsigned char>(byte));
}

}  // namespace

TextDecoder::TextDecoder(std::string code_page) : code_page_(std::move(code_page)) {
  if (!code_page_.empty()) Open(code_page_);
}

void TextDecoder::Open(const std::string& encoding) {
  UErrorCode status = U_ZERO_ERROR;
  // ICU would take a path as well.
  if (encoding.find_first_of("/.") == kNone) {
    converter_.reset(ucnv_open(encoding.c_str(), &status), ucnv_close);
  }
  if (!converter_) {
    throw rail::InputError(fmt::format(
        "encoding {} is not known; use a name such as windows-1250 or shift_jis", Quote(encoding)));
  }
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  encoding_ = encoding;
}

void TextDecoder::Detect(std::string_view bytes) {
  if (form_ == Form::kUnseen) {
    form_ = bytes.starts_with(kByteOrderMark) ? Form::kUtf8 : Form::kAsciiSoFar;
    if (const std::string wide = WideEncoding(bytes); !wide.empty()) {
      Open(wide);
      form_ = Form::kKnown;
    }
  }
  if (form_ != Form::kAsciiSoFar || IsAscii(bytes)) return;
  if (FindInvalidUtf8(bytes) == kNone || (code_page_.empty() && FindEvidentUtf8(bytes) != kNone)) {
    form_ = Form::kUtf8;
  } else if (code_page_.empty()) {
    Open("windows-1252");
    form_ = Form::kGuessed;
  } else {
    form_ = Form::kKnown;
  }
}

std::string TextDecoder::Decode(std::string_view bytes, bool last) {
  std::string block = std::exchange(held_, {}).append(bytes);
  if (!last) {
    size_t whole = block.size();
    U8_TRUNCATE_IF_INCOMPLETE(block.data(), 0, whole);
    held_ = block.substr(whole);
    block.resize(whole);
  }
  Detect(block);
  const std::string_view view = block;
  if (form_ == Form::kKnown) return Finish(Convert(block, last));
  if (form_ == Form::kGuessed) {
    if (const size_t at = FindEvidentUtf8(block); at != kNone) {
      Refuse(view.substr(0, at), "this line is UTF-8, but earlier ones are not");
    }
    if (const size_t at = FindForeignByte(block); at != kNone) {
      Refuse(view.substr(0, at), "the text is neither UTF-8 nor Windows-1252");
    }
    block = Convert(block, last);
    if (guessed_word_.empty()) guessed_word_ = FirstWordBeyondAscii(block);
  } else if (const size_t at = IsAscii(block) ? kNone : FindInvalidUtf8(block); at != kNone) {
    Refuse(view.substr(0, at), NotUtf8(block[at]) + ", and the file is not Windows-1252 either");
  }
  return Finish(std::move(block));
}

std::string TextDecoder::Convert(std::string_view bytes, bool last) {
  // No encoding makes more than two units of a byte, and ICU holds back only a few bytes.
  std::u16string units(2 * bytes.size() + 16, 0);
  char16_t* end = units.data();
  const char* next = bytes.data();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUnicode(converter_.get(), &end, end + units.size(), &next, next + bytes.size(), nullptr,
                 static_cast<UBool>(last), &status);
  std::string text;
  icu::UnicodeString(0, units.data(), static_cast<int>(end - units.data())).toUTF8String(text);
  if (U_FAILURE(status) != 0) {
    Refuse(text, fmt::format(fmt::runtime(status == U_TRUNCATED_CHAR_FOUND
                                              ? "the {} text ends in the middle of a character"
                                              : "the text is not valid {}"),
                             encoding_));
  }
  return text;
}

std::string TextDecoder::Finish(std::string text) {
  if (const size_t zero = text.find('\0'); zero != kNone) {
    Refuse(std::string_view{text}.substr(0, zero), NotUtf8(0));
  }
  while (at_start_ && text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  at_start_ = at_start_ && text.empty();
  if (after_return_ || text.find('\r') != kNone) {
    size_t length = 0;
    for (const char byte : text) {
      const bool second_half = std::exchange(after_return_, byte == '\r') && byte == '\n';
      if (!second_half) text[length++] = byte == '\r' ? '\n' : byte;
    }
    text.resize(length);
  }
  lines_ += std::ranges::count(text, '\n');
  return text;
}

void TextDecoder::Refuse(std::string_view text_before, std::string_view cause) {
  for (const char byte : text_before) {
    const bool after_return = std::exchange(after_return_, byte == '\r');
    if (byte == '\r' || (byte == '\n' && !after_return)) ++lines_;
  }
  throw rail::InputError(fmt::format("line {}: {}; save the file as UTF-8", lines_ + 1, cause));
}

std::string DecodeText(std::string_view bytes) { return TextDecoder().Decode(bytes, true); }

}  // namespace meetpass::text
