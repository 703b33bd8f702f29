#include <gmock/gmock.h>

#include "tests/client/cli/client_checks.h"

namespace meetpass::test {
namespace {

using testing::ContainsRegex;

Outcome Study(std::vector<std::string> options) {
  options.insert(options.begin(), {"study", kExampleLine, "--train", "110", "--segment", "b11"});
  return RunClient(options);
}

// The optima are those of tests/data/fse-line-1-cases.jsonl.
TEST(Study, HasARowForEachSizeHorizonAndObjective) {
  const Outcome outcome = Study({"--sizes", "10m, 20m", "--horizons", "30m,none", "--csv"});
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 1 + 2 * 2 * 4);
  EXPECT_THAT(outcome, Prints("size_s,horizon_s,objective,total_delay_s,final_delay_s,"));
  EXPECT_THAT(outcome, Prints("\n600,none,total-delay,26520,"));
  EXPECT_THAT(outcome, Prints("\n600,none,final-delay,32220,3480,"));
  EXPECT_THAT(outcome, Prints("\n1200,1800,delayed-trains,"));
  EXPECT_EQ(outcome.err, "");
}

TEST(Study, PrintsATableForPeople) {
  EXPECT_THAT(Study({"--sizes", "10m", "--horizons", "none", "--objectives", "total-delay"}).out,
              ContainsRegex("\n10m +none +total-delay +7h22m .* yes "));
}

TEST(Study, TakesAVisitAndTheOtherSettings) {
  // The second visit is the train's last movement.
  EXPECT_THAT(RunClient({"study", kFeatureLine, "--train", "S5", "--segment", "cra", "--visit", "2",
                         "--sizes", "1m", "--horizons", "none", "--csv"}),
              Prints("\n60,none,total-delay,60,60,1,1,"));
  // The trains keep their order, so the optimum is missed.
  EXPECT_THAT(Study({"--sizes", "10m", "--horizons", "none", "--objectives", "total-delay",
                     "--minimum-gain", "100h"})
                  .out,
              ContainsRegex("\n10m +none +total-delay .* no "));
}

TEST(Study, RefusesABadListBeforeSolving) {
  EXPECT_THAT(Study({"--sizes", "10m,20"}), Refuses("--sizes \"20\" has no unit"));
  EXPECT_THAT(Study({"--horizons", "1h,,2h"}), Refuses("\"\" is not a duration"));
  EXPECT_THAT(Study({"--objectives", "speed"}), Refuses("\"speed\" is not known"));
  EXPECT_THAT(RunClient({"study", kExampleLine}), Refuses("--train and --segment"));
}

}  // namespace
}  // namespace meetpass::test
