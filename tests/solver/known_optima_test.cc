// Whole days on the example line and on a real one, against answers from elsewhere.

#include <gtest/gtest.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "solver/checker/timetable_conflicts.h"
#include "solver/messages/event.h"
#include "solver/messages/json.h"
#include "solver/messages/read_file.h"
#include "solver/messages/timetable.h"
#include "solver/rescheduler.h"
#include "tests/support/plain_rules.h"
#include "tests/support/tiny_line.h"

namespace meetpass {
namespace {

namespace fs = std::filesystem;
using rail::kMinute;
using rail::Objective;

const std::map<std::string, Objective> kObjectives = {
    {"total-delay", Objective::kTotalDelay},
    {"final-delay", Objective::kFinalDelay},
    {"delayed-trains", Objective::kDelayedTrains},
    {"delayed-movements", Objective::kDelayedMovements}};

fs::path InProject(const char* path) { return fs::path(MEETPASS_SOURCE_DIR) / path; }

// Other people's data, which the project may not redistribute.
fs::path InShared(const char* path) {
  const char* shared = std::getenv("MEETPASS_SHARED");
  return (shared != nullptr ? fs::path(shared) : InProject("../shared")) / path;
}

std::shared_ptr<rail::Timetable> ReadTimetable(const fs::path& path) {
  v1::Timetable message;
  messages::ParseJson(messages::ReadFile(path), message);
  return std::make_shared<rail::Timetable>(messages::ToTimetable(message));
}

void ExpectKnownOptima(const fs::path& line, const fs::path& cases) {
  const auto timetable = ReadTimetable(line);
  std::istringstream lines(messages::ReadFile(cases));
  int known = 0;
  for (std::string text; std::getline(lines, text);) {
    const auto item = nlohmann::json::parse(text);
    if (!item.contains("optimum")) continue;
    ++known;
    SCOPED_TRACE(text);
    const Objective objective = kObjectives.at(item["objective"]);
    Rescheduler rescheduler(timetable,
                            {.objective = objective, .time_limit = std::chrono::minutes(1)});
    for (const v1::Event& event : messages::ParseEvents(item["events"].dump())) {
      rescheduler.Apply(messages::ToEvent(event, *timetable));
    }
    const rail::Summary summary = rescheduler.Solve().summary;
    EXPECT_EQ(test::ValueOf(summary.figures, objective), item["optimum"].get<std::int64_t>());
    EXPECT_EQ(summary.figures.total_delay, item["totalDelay"].get<rail::Seconds>());
    EXPECT_TRUE(summary.proved_by);
  }
  EXPECT_GT(known, 0);
}

TEST(KnownOptima, OfTheExampleLineAreFoundAndProven) {
  ExpectKnownOptima(InProject("examples/fse-line-1.json"),
                    InProject("tests/data/fse-line-1-cases.jsonl"));
}

TEST(KnownOptima, OfTheItalianLineAreFoundAndProven) {
  const fs::path line = InShared("lines/italy-line-a.json");
  const fs::path cases = InShared("cases/italy-line-a.jsonl");
  if (!fs::exists(line) || !fs::exists(cases)) GTEST_SKIP() << "needs " << line << " and " << cases;
  ExpectKnownOptima(line, cases);
}

TEST(ItalianLineAsPublished, HasConflictsThatTheFirstScheduleResolves) {
  const fs::path line = InShared("lines/italy-line-a-as-published.json");
  if (!fs::exists(line)) GTEST_SKIP() << "needs " << line;
  const test::Day day{.timetable = ReadTimetable(line)};
  EXPECT_FALSE(checker::TimetableConflicts(*day.timetable).empty());
  EXPECT_EQ(test::BrokenRules(day, Rescheduler(day.timetable).Solve()), std::set<int>{});
}

// The first row of the paper's Table 5. An even train runs through b11 and ten more segments.
TEST(Paper, TenMinutesLostInB11WithNoOtherTrainInTheWay) {
  const auto timetable = ReadTimetable(InProject("examples/fse-line-1.json"));
  std::erase_if(timetable->trains, [](const rail::Train& train) { return train.id != "110"; });
  for (const auto& [name, objective] : kObjectives) {
    Rescheduler rescheduler(timetable, {.objective = objective});
    rescheduler.Apply(test::Delay(*timetable, "110", "b11", 10 * kMinute));
    const rail::Summary summary = rescheduler.Solve().summary;
    EXPECT_EQ(summary.figures, (rail::Figures{110 * kMinute, 10 * kMinute, 1, 11})) << name;
    EXPECT_TRUE(summary.proved_by) << name;
  }
}

}  // namespace
}  // namespace meetpass
