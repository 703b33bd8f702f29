#include <absl/strings/str_split.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <regex>

#include "tests/client/cli/client_checks.h"
#include "tests/support/shared_folder.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

constexpr const char* kHeader =
    "date,train,station,arrival,departure,actual_arrival,actual_departure\n";

// Train 1 leaves on time, and arrives so many minutes late.
std::string Day(int day, int late) {
  const std::string start = "2026-01-0" + std::to_string(day) + ",1,";
  return start + "A,,7:00,,7:00\n" + start + "B,7:20,,7:" + std::to_string(20 + late) + ",\n";
}

TEST(Backtest, ScoresADayWithKnowledgeOfEarlierOnesOnly) {
  const ScratchFolder folder;
  const std::string past =
      folder.Write("past.csv", kHeader + Day(1, 2) + Day(2, 2) + Day(3, 2) + Day(4, 2));
  const std::string last = folder.Write("last.csv", kHeader + Day(5, 14));
  const std::string plot = folder.path() / "errors.svg";
  EXPECT_THAT(
      RunClient({"backtest", last, past, "--days", "1", "--plot", plot}).out,
      AllOf(HasSubstr("1 forecast of arrivals, after 2 reports on 1 day"),
            ContainsRegex("Meetpass +- +720s +- +720.0s +0.857 +1"),
            ContainsRegex("Delay stays +- +840s"), ContainsRegex("Usual change +- +720s"),
            ContainsRegex(
                "2026-01-05 +1 +07:00:00 +B +07:22:00 +07:34:00 +it lost 12m between A and B")));
  EXPECT_THAT(folder.Read("errors.svg"), AllOf(HasSubstr("<svg"), HasSubstr("Usual change")));
  EXPECT_THAT(RunClient({"backtest", last, past, "--days", "1", "--no-history", "--csv"}),
              Prints("Meetpass,20,1,840.0,1\n"));
  // The first day has nothing to learn from.
  EXPECT_THAT(RunClient({"backtest", past, "--days", "4", "--worst", "4"}).out,
              ContainsRegex("2026-01-01 +1 +07:00:00 +B +07:20:00"));
}

TEST(Backtest, RefusesWhatItCannotUse) {
  const ScratchFolder folder;
  const std::string days = folder.Write("days.csv", kHeader + Day(1, 2));
  EXPECT_THAT(RunClient({"backtest"}), Refuses("give a file"));
  EXPECT_THAT(RunClient({"backtest", days, "--days", "0"}), Refuses("--days"));
  EXPECT_THAT(RunClient({"backtest", days, "--plot", days}), Refuses("--plot"));
}

// The figures of one row of the table: three horizons, all, the ratio, and how many are far off.
std::vector<double> RowOf(const std::string& table, const std::string& name) {
  std::smatch row;
  std::vector<double> figures;
  if (!std::regex_search(table, row, std::regex(name + " +([0-9].*)"))) return figures;
  const std::vector<std::string> cells = absl::StrSplit(row.str(1), ' ', absl::SkipEmpty());
  figures.reserve(cells.size());
  for (const std::string& cell : cells) figures.push_back(std::stod(cell));
  return figures;
}

class RecordedLine : public testing::TestWithParam<const char*> {};

TEST_P(RecordedLine, IsForecastBetterThanByEitherBaseline) {
  const std::string path = SharedFolder() / "running" / GetParam();
  if (!std::filesystem::exists(path)) GTEST_SKIP() << path << " is not there";
  const std::string learned = RunClient({"backtest", path, "--days", "4"}).out;
  const std::vector<double> ours = RowOf(learned, "Meetpass");
  ASSERT_EQ(ours.size(), 6) << learned;
  for (size_t horizon = 0; horizon < 3; ++horizon)
    EXPECT_LT(ours[horizon], RowOf(learned, "Usual change")[horizon]);
  EXPECT_LE(ours[4], 0.75);
  EXPECT_LE(ours[5], RowOf(learned, "Delay stays")[5]);
  const std::string plain = RunClient({"backtest", path, "--days", "4", "--no-history"}).out;
  EXPECT_LE(RowOf(plain, "Meetpass").at(4), 1);
  for (const std::string& text : {learned, plain})
    EXPECT_THAT(text, AllOf(HasSubstr("\n0 reports refused"), HasSubstr("; 0 deadlocks")));
}

INSTANTIATE_TEST_SUITE_P(Hungary, RecordedLine, testing::Values("hu-142.csv", "hu-29.csv"));

}  // namespace
}  // namespace meetpass::test
