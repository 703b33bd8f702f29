#include "proto/text/quoting.h"

#include <gtest/gtest.h>

#include <vector>

namespace meetpass::text {
namespace {

TEST(Printable, KeepsTextInAnyScript) { EXPECT_EQ(Printable("Città 東京 🚆"), "Città 東京 🚆"); }

TEST(Printable, EscapesWhatATerminalWouldObey) {
  EXPECT_EQ(Printable("\x1b[2J\r\n\x7f"), R"(\x1b[2J\x0d\x0a\x7f)");
  EXPECT_EQ(Printable("\u009b"), R"(\xc2\x9b)");
  EXPECT_EQ(Printable("\u2028"), R"(\xe2\x80\xa8)");
}

TEST(Printable, EscapesInvalidUtf8) { EXPECT_EQ(Printable("Citt\xe0 1"), R"(Citt\xe0 1)"); }

TEST(Quote, CutsLongTextBetweenCharacters) {
  const std::string start(79, 'x');
  EXPECT_EQ(Quote(start + "à la carte"), '"' + start + "...\"");
}

TEST(QuoteAll, CountsWhatItLeavesOut) {
  const std::vector<std::string_view> items(12, "x");
  EXPECT_TRUE(QuoteAll(items).ends_with(R"("x", "x" and 2 more)"));
}

TEST(DidYouMean, OffersTheNearestOnlyIfItIsNear) {
  const std::vector<std::string_view> known = {"b1", "b9", "Conversano", "Castellana Grotte", ""};
  EXPECT_EQ(DidYouMean("b99", known), R"(; did you mean "b9"?)");
  EXPECT_EQ(DidYouMean("B9", known), R"(; did you mean "b9"?)");
  EXPECT_EQ(DidYouMean("Convresano", known), R"(; did you mean "Conversano"?)");
  EXPECT_EQ(DidYouMean("castellana", known), R"(; did you mean "Castellana Grotte"?)");
  EXPECT_EQ(DidYouMean("Bari", known), "");
  EXPECT_EQ(DidYouMean("x", known), "");
}

}  // namespace
}  // namespace meetpass::text
