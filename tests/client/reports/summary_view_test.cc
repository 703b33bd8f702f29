#include "client/reports/summary_view.h"

#include <gmock/gmock.h>

#include "proto/text/fields.h"
#include "proto/text/json.h"

namespace meetpass::client {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

v1::Summary Unproven() {
  v1::Summary summary;
  text::ParseJson(R"({
    "totalDelay": "5400s", "finalDelay": "600s", "delayedTrains": 1, "delayedMovements": 9,
    "objective": "OBJECTIVE_TOTAL_DELAY", "quality": "QUALITY_FEASIBLE", "lowerBound": 4800,
    "solveTime": "2.5s", "foundBy": "METHOD_SEARCH"})",
                  summary);
  return summary;
}

TEST(SummaryView, GivesTheFourFiguresTheBoundAndTheWarnings) {
  v1::Summary summary = Unproven();
  summary.add_warnings("mind\nthe gap");
  EXPECT_EQ(FormatSummary(summary), R"(Total delay        1h30m  (the objective)
Final delay        10m
Delayed trains     1
Delayed movements  9

Not proven: the best after 2.5s, found by search. No schedule has a total delay under 1h20m.
Warning: mind\x0athe gap
)");
}

TEST(SummaryView, GivesTheBoundInTheObjectivesUnit) {
  v1::Summary summary = Unproven();
  summary.set_objective(v1::OBJECTIVE_DELAYED_MOVEMENTS);
  summary.set_lower_bound(7);
  EXPECT_THAT(FormatVerdict(summary), HasSubstr("No schedule delays fewer than 7 movements."));
}

TEST(SummaryView, SaysWhenTheBoundCountsWeights) {
  v1::Summary summary = Unproven();
  summary.set_objective_value(7200);
  EXPECT_THAT(FormatSummary(summary),
              AllOf(HasSubstr("1h30m  (the objective; 2h with the trains' weights)"),
                    HasSubstr("With the weights, no schedule has a total delay under 1h20m.")));
}

TEST(SummaryView, ClaimsNoSolveWhereThereWasNone) {
  v1::Summary summary = Unproven();
  summary.set_quality(v1::QUALITY_OPTIMAL);
  summary.set_reused(true);
  EXPECT_EQ(FormatVerdict(summary), "Optimal: as before, since the latest events changed nothing.");
}

TEST(SummaryView, SaysWhatFoundAndWhatProvedTheOptimumAndUnderWhichLimit) {
  v1::Summary summary = Unproven();
  summary.set_quality(v1::QUALITY_OPTIMAL);
  summary.set_proved_by(v1::METHOD_CBC);
  EXPECT_EQ(FormatVerdict(summary), "Optimal: found by search and proven by cbc in 2.5s.");
  summary.set_found_by(v1::METHOD_CBC);
  summary.mutable_max_delay()->set_seconds(7200);
  EXPECT_EQ(FormatVerdict(summary),
            "Optimal with no delay over 2h: found and proven by cbc in 2.5s.");
}

TEST(SummaryView, SaysWhenABetterScheduleMayFollow) {
  v1::Summary summary = Unproven();
  EXPECT_EQ(FormatQuality(summary), "not proven");
  summary.set_solving(true);
  EXPECT_EQ(FormatQuality(summary), "solving");
  EXPECT_THAT(FormatVerdict(summary), StartsWith("Still solving"));
}

TEST(SummaryView, RoundsShortTimesToThreeDigits) {
  const auto format = [](std::int64_t microseconds) {
    return FormatDuration(text::ToMessage(std::chrono::microseconds(microseconds)));
  };
  EXPECT_EQ(format(420), "0.42ms");
  EXPECT_EQ(format(12'345), "12.3ms");
  EXPECT_EQ(format(999'900), "1s");
  EXPECT_EQ(format(90'400'000), "1m30s");
}

}  // namespace
}  // namespace meetpass::client
