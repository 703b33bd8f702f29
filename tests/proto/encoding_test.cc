#include "proto/text/encoding.h"

#include <gmock/gmock.h>

#include <bit>

#include "tests/proto/refusal.h"

namespace meetpass::text {
namespace {

using namespace std::string_literals;
using testing::StartsWith;

std::string Utf16(std::u16string_view text, std::endian order) {
  std::string bytes;
  for (const char16_t unit : text) {
    const char high = static_cast<char>(unit >> 8);
    const char low = static_cast<char>(unit & 0xff);
    bytes += order == std::endian::big ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

std::string Fault(const std::string& bytes) {
  return Refusal([&] { DecodeText(bytes); });
}

TEST(DecodeText, DropsAByteOrderMark) { EXPECT_EQ(DecodeText("\ufeff{}"), "{}"); }

TEST(DecodeText, ReadsEveryLineEndAsOne) { EXPECT_EQ(DecodeText("a\r\nb\rc\n\r"), "a\nb\nc\n\n"); }

TEST(DecodeText, ReadsUtf16InEitherOrderMarkedOrNot) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    EXPECT_EQ(DecodeText(Utf16(u"\ufeff[Città 🚆]\r\n", order)), "[Città 🚆]\n");
    EXPECT_EQ(DecodeText(Utf16(u"[Città 🚆]\r\n", order)), "[Città 🚆]\n");
  }
}

TEST(DecodeText, ReadsUnmarkedUtf16ThatDoesNotBeginInAscii) {
  EXPECT_EQ(DecodeText(Utf16(u"Łódź,7:05\n", std::endian::little)), "Łódź,7:05\n");
}

TEST(DecodeText, ReadsWindows1252) {
  EXPECT_EQ(DecodeText("Citt\xe0 \x96 Z\xfcrich, l\x92\xeele \x80"), "Città – Zürich, l’île €");
  EXPECT_EQ(DecodeText("\xab\x43IT\xc9\xbb"), "«CITÉ»");  // The last two are UTF-8 by chance.
}

TEST(DecodeText, NamesTheLineWhereEncodingsAreMixed) {
  EXPECT_EQ(Fault("Città\r\nCitt\xe0"),
            "line 2: byte 0xe0 is not UTF-8 text, and the file is not Windows-1252 either; save "
            "the file as UTF-8");
  EXPECT_THAT(Fault("\ufeffCitt\xe0"), StartsWith("line 1: byte 0xe0 is not UTF-8"));
  TextDecoder decoder;
  decoder.Decode("Citt\xe0\n", false);
  EXPECT_THAT(Refusal([&] { decoder.Decode("Città", true); }),
              StartsWith("line 2: this line is UTF-8, but earlier ones are not"));
}

TEST(DecodeText, DoesNotTakeOtherCodePagesForWindows1252) {
  for (const char* const name : {"\xcc\xee\xf1\xea\xe2\xe0", "Elbl\xb9g", "Z\x81rich"}) {
    EXPECT_THAT(Fault("\n"s + name), StartsWith("line 2: the text is neither UTF-8 nor"));
  }
  EXPECT_EQ(TextDecoder("windows-1251").Decode("\xcc\xee\xf1\xea\xe2\xe0", true), "Москва");
  EXPECT_THAT(Refusal([] { TextDecoder("klingon"); }), StartsWith(R"(encoding "klingon" is not)"));
}

TEST(TextDecoder, GivesTheSameTextWhereverTheBlocksEnd) {
  for (const std::string& bytes :
       {"\ufeffab à\r\n🚆\r"s, Utf16(u"\ufeffab à\r\n🚆\r", std::endian::big)}) {
    for (size_t cut = 4; cut <= bytes.size(); ++cut) {
      TextDecoder decoder;
      const std::string first = decoder.Decode(bytes.substr(0, cut), false);
      EXPECT_EQ(first + decoder.Decode(bytes.substr(cut), true), "ab à\n🚆\n") << cut;
    }
  }
}

TEST(DecodeText, RefusesBrokenUtf16) {
  EXPECT_THAT(Fault("\xff\xfe{\0}"s), StartsWith("line 1: the UTF-16LE text ends in the middle"));
  EXPECT_THAT(Fault("\xff\xfe\n\0\0\xd8}\0"s), StartsWith("line 2: the text is not valid UTF-16"));
}

TEST(DecodeText, ReadsMarkedUtf32) { EXPECT_EQ(DecodeText("\xff\xfe\0\0{\0\0\0"s), "{"); }

TEST(DecodeText, RefusesZeroBytes) {
  EXPECT_THAT(Fault("{}\0{}"s), StartsWith("line 1: byte 0x00 is not UTF-8 text"));
}

}  // namespace
}  // namespace meetpass::text
