#include <gmock/gmock.h>

#include "proto/text/json.h"
#include "proto/text/settings_words.h"
#include "tests/proto/refusal.h"

namespace meetpass::text {
namespace {

using testing::HasSubstr;

std::string DurationFault(const std::string& text) {
  return Refusal([&] { ParseDuration("--horizon", text); });
}

TEST(ParseDuration, ReadsHoursMinutesSecondsAndMilliseconds) {
  EXPECT_EQ(ParseDuration("", "30m").seconds(), 1800);
  EXPECT_EQ(ParseDuration("", "1h30m").seconds(), 5400);
  EXPECT_EQ(ParseDuration("", "1.5h").seconds(), 5400);
  EXPECT_EQ(ParseDuration("", "90s").seconds(), 90);
  EXPECT_EQ(ParseDuration("", "0.5s").nanos(), 500'000'000);
  EXPECT_EQ(ParseDuration("", "250ms").nanos(), 250'000'000);
}

TEST(ParseDuration, RefusesABareNumberWithTheWayOut) {
  EXPECT_EQ(DurationFault("30"),
            R"(--horizon "30" has no unit; write 30m for minutes or 30s for seconds)");
}

TEST(ParseDuration, RefusesOtherForms) {
  for (const char* text : {"", "m", "30min", "1h30", "0:30", "1,5h", "30 m", "1d"}) {
    EXPECT_THAT(DurationFault(text), HasSubstr("is not a duration; write it like")) << text;
  }
  EXPECT_THAT(DurationFault("-5m"), HasSubstr("is negative"));
  EXPECT_THAT(DurationFault("inf"), HasSubstr("is too long"));
  EXPECT_THAT(DurationFault("9999999999999h"), HasSubstr("is too long"));
}

TEST(ParseSettings, SetsOnlyWhatIsGiven) {
  SettingsWords words;
  EXPECT_EQ(ToJson(ParseSettings(words)), "{}");
  words.objective = "delayed-trains";
  words.max_delay = "none";
  EXPECT_EQ(ToJson(ParseSettings(words)),
            R"({"objective":"OBJECTIVE_DELAYED_TRAINS","maxDelay":"0s"})");
}

TEST(ParseSettings, ReadsThoseOfALiveDay) {
  SettingsWords words{.commitment_window = "10m",
                      .minimum_gain = "2m",
                      .buffer = "none",
                      .buffer_allowance = "0%",
                      .cancel_threshold = "1h",
                      .report_grace = "30s"};
  EXPECT_EQ(ToJson(ParseSettings(words)),
            R"({"commitmentWindow":"600s","minimumGain":"120s","buffer":"0s","bufferAllowance":0,)"
            R"("cancelThreshold":"3600s","reportGrace":"30s"})");
  words.buffer_allowance = "-5";
  EXPECT_THAT(Refusal([&] { ParseSettings(words); }), HasSubstr("is not a whole percentage"));
}

TEST(ParseSettings, ListsTheChoices) {
  SettingsWords words;
  words.method = "greedy";
  EXPECT_EQ(Refusal([&] { ParseSettings(words); }),
            R"(--method "greedy" is not known; use auto, cbc, search, reference, )"
            "keep-order or first-come");
}

}  // namespace
}  // namespace meetpass::text
