#include <gtest/gtest.h>

#include "client/reports/terminal.h"

namespace meetpass::client {
namespace {

TEST(Table, AlignsByWidthOnTheScreenNotByBytes) {
  EXPECT_EQ(FormatTable({{"Città", "1"}, {"東京", "2"}, {"Bari", "3"}}),
            "Città  1\n"
            "東京   2\n"
            "Bari   3\n");
}

TEST(Table, EndsNoLineWithSpaces) {
  EXPECT_EQ(FormatTable({{"long", "b", "c"}, {"a"}, {"", "b", ""}}), "long  b  c\na\n      b\n");
}

TEST(Table, EscapesControlCharacters) {
  EXPECT_EQ(FormatTable({{"a\nb", "\x1b[2J"}}), "a\\x0ab  \\x1b[2J\n");
}

}  // namespace
}  // namespace meetpass::client
