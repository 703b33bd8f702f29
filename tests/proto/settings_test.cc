#include "proto/translation/settings.h"

#include <gmock/gmock.h>

#include "proto/text/json.h"
#include "tests/proto/refusal.h"

namespace meetpass::translation {
namespace {

using std::chrono::milliseconds;
using testing::StartsWith;

constexpr rail::Settings kUnusual = {.objective = rail::Objective::kDelayedTrains,
                                     .horizon = 3 * rail::kHour,
                                     .max_delay = 2 * rail::kHour,
                                     .time_limit = milliseconds(1250),
                                     .method = rail::Method::kCbc,
                                     .commitment_window = 600,
                                     .minimum_gain = 120,
                                     .buffer = 60,
                                     .buffer_allowance = 0,
                                     .cancel_threshold = 3600,
                                     .report_grace = 0};

rail::Settings Merge(std::string_view json) {
  v1::Settings changes;
  text::ParseJson(json, changes);
  return MergeSettings(kUnusual, changes);
}

std::string Fault(std::string_view json) {
  return Refusal([&] { Merge(json); });
}

TEST(SettingsMessage, KeepsWhatIsLeftOut) {
  rail::Settings expected = kUnusual;
  EXPECT_EQ(Merge("{}"), expected);
  expected.objective = rail::Objective::kFinalDelay;
  EXPECT_EQ(Merge(R"({"objective": "OBJECTIVE_FINAL_DELAY"})"), expected);
}

TEST(SettingsMessage, ClearsTheHorizonAndTheMaxDelayWithZero) {
  const rail::Settings merged = Merge(R"({"horizon": "0s", "maxDelay": "0s"})");
  EXPECT_EQ(merged.horizon, std::nullopt);
  EXPECT_EQ(merged.max_delay, std::nullopt);
}

TEST(SettingsMessage, OverridesEveryFieldWhenMadeFromSettings) {
  EXPECT_EQ(MergeSettings({}, ToMessage(kUnusual)), kUnusual);
  EXPECT_EQ(MergeSettings(kUnusual, ToMessage(rail::Settings())), rail::Settings());
}

TEST(SettingsMessage, TakesATimeLimitFromAMillisecondToAnHour) {
  EXPECT_EQ(Merge(R"({"timeLimit": "0.001s"})").time_limit, milliseconds(1));
  EXPECT_EQ(Merge(R"({"timeLimit": "3600s"})").time_limit, std::chrono::hours(1));
  EXPECT_THAT(Fault(R"({"timeLimit": "0.0009s"})"), StartsWith("time limit is too short"));
  EXPECT_THAT(Fault(R"({"timeLimit": "0s"})"), StartsWith("time limit is too short"));
  EXPECT_EQ(Fault(R"({"timeLimit": "3600.5s"})"),
            "time limit 3600.5s is too long; the limit is 1h");
}

TEST(SettingsMessage, LimitsTheBufferAndItsAllowance) {
  EXPECT_EQ(Fault(R"({"buffer": "3601s"})"), "buffer 1h00m01s is too long; the limit is 1h");
  EXPECT_EQ(Fault(R"({"bufferAllowance": 1001})"),
            "buffer allowance 1001% is too high; the limit is 1000%");
}

TEST(SettingsMessage, RefusesNegativeAndFractionalSpans) {
  EXPECT_EQ(Fault(R"({"horizon": "-5s"})"), "horizon -5s is negative");
  EXPECT_THAT(Fault(R"({"maxDelay": "0.5s"})"), StartsWith("max delay 0.5s has a fraction"));
}

TEST(SettingsMessage, RefusesMethodsThatOnlyASummaryNames) {
  EXPECT_THAT(Fault(R"({"method": "METHOD_ANNEALING"})"),
              StartsWith("method METHOD_ANNEALING cannot be chosen"));
  EXPECT_THAT(Fault(R"({"method": "METHOD_GREEDY"})"),
              StartsWith("method METHOD_GREEDY cannot be chosen"));
}

TEST(SettingsMessage, RefusesEnumNumbersThatMeanNothing) {
  v1::Settings changes;
  const auto merge = [&] { MergeSettings({}, changes); };
  changes.set_method(static_cast<v1::Method>(99));
  EXPECT_THAT(Refusal(merge), StartsWith("method 99 cannot be chosen"));
  changes.set_objective(static_cast<v1::Objective>(99));
  EXPECT_THAT(Refusal(merge), StartsWith("objective 99 is not known"));
}

}  // namespace
}  // namespace meetpass::translation
