#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct UConverter;  // ICU's.

namespace meetpass::text {

// Turns a text file, block by block, into valid UTF-8 with no byte-order mark and "\n" between
// lines. It may come as UTF-8 or UTF-16, marked or not, or in a code page.
class TextDecoder {
 public:
  // `code_page` is for text that is not Unicode, as in "windows-1250". If it is empty, such text is
  // taken for Windows-1252 unless it makes no sense in it. Throws rail::InputError if it is
  // unknown.
  explicit TextDecoder(std::string code_page = "");

  // The text that these next bytes complete. The first block must show the encoding: a few hundred
  // bytes will do. Throws rail::InputError with the line.
  std::string Decode(std::string_view bytes, bool last);

  // Once the text has been taken for Windows-1252: its first word that is not ASCII.
  const std::string& guessed_word() const { return guessed_word_; }

 private:
  enum class Form { kUnseen, kAsciiSoFar, kUtf8, kGuessed, kKnown };

  void Detect(std::string_view bytes);
  void Open(const std::string& encoding);
  std::string Convert(std::string_view bytes, bool last);
  std::string Finish(std::string text);
  [[noreturn]] void Refuse(std::string_view text_before, std::string_view cause);

  std::string code_page_;
  Form form_ = Form::kUnseen;
  std::string encoding_;
  std::shared_ptr<UConverter> converter_;
  std::string held_;  // Bytes that may be the start of a character.
  std::string guessed_word_;
  std::int64_t lines_ = 0;
  bool at_start_ = true;
  bool after_return_ = false;
};

// A whole file through a TextDecoder.
std::string DecodeText(std::string_view bytes);

}  // namespace meetpass::text
