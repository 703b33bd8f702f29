#include "solver/messages/encoding.h"

#include <gmock/gmock.h>

#include <bit>

#include "tests/solver/messages/refusal.h"

namespace meetpass::messages {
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

TEST(DecodeText, NamesTheLineOfAByteFromACodePage) {
  EXPECT_EQ(Fault("{\r\n\"Citt\xe0\""),
            "line 2: byte 0xe0 is not UTF-8 text; save the file as UTF-8");
}

TEST(DecodeText, RefusesBrokenUtf16) {
  EXPECT_THAT(Fault("\xff\xfe{\0}"s), StartsWith("line 1: the UTF-16 text ends in the middle"));
  EXPECT_THAT(Fault("\xff\xfe\n\0\0\xd8}\0"s), StartsWith("line 2: the text is not valid UTF-16"));
}

TEST(DecodeText, RefusesUtf32AndZeroBytes) {
  EXPECT_THAT(Fault("\xff\xfe\0\0{\0\0\0"s), StartsWith("line 1: the text is UTF-32"));
  EXPECT_THAT(Fault("{}\0{}"s), StartsWith("line 1: byte 0x00 is not UTF-8 text"));
}

}  // namespace
}  // namespace meetpass::messages
