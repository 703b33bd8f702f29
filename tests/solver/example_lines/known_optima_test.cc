// Whole days on the example line and on a real one, against answers from elsewhere.

#include <gtest/gtest.h>

#include <chrono>
#include <memory>
#include <set>

#include "proto/translation/event.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/rescheduler.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/support/cases.h"

namespace meetpass {
namespace {

using rail::kMinute;
using rail::Method;
using rail::Objective;

rail::Schedule Solve(const test::Line& line, const test::Case& item, Method method, int threads) {
  Rescheduler rescheduler(
      line.timetable,
      {.objective = item.objective, .time_limit = std::chrono::minutes(1), .method = method});
  for (const v1::Event& event : item.events) {
    rescheduler.Apply(translation::ToEvent(event, *line.timetable));
  }
  SolveOptions options;
  options.threads = threads;
  return rescheduler.Solve(options);
}

void ExpectKnownOptima(const test::Line& line, Method method, int threads) {
  int known = 0;
  for (const test::Case& item : line.cases) {
    if (!item.optimum) continue;
    ++known;
    SCOPED_TRACE(item.name);
    const rail::Summary summary = Solve(line, item, method, threads).summary;
    EXPECT_EQ(test::ValueOf(summary.figures, item.objective), item.optimum);
    EXPECT_EQ(summary.figures.total_delay, item.total_delay);
    EXPECT_TRUE(summary.proved_by);
  }
  EXPECT_GT(known, 0);
}

TEST(KnownOptima, OfTheExampleLineAreFoundAndProven) {
  ExpectKnownOptima(test::PapersLine(), Method::kAuto, 2);
}

TEST(KnownOptima, AreFoundAndProvenByASearchOnFourThreads) {
  ExpectKnownOptima(test::PapersLine(), Method::kSearch, 4);
}

TEST(KnownOptima, OfTotalDelayAreFoundAndProvenByCbcAlone) {
  test::Line line = test::PapersLine();
  std::erase_if(line.cases, [](auto& item) { return item.objective != Objective::kTotalDelay; });
  ExpectKnownOptima(line, Method::kCbc, 1);
}

TEST(KnownOptima, OfTheItalianLineAreFoundAndProven) {
  const auto line = test::ItalianLine();
  if (!line) GTEST_SKIP() << "the Italian line is not here";
  ExpectKnownOptima(*line, Method::kAuto, 2);
}

TEST(OneThread, GivesTheSameScheduleEveryTime) {
  int compared = 0;
  const test::Line line = test::PapersLine();
  for (const test::Case& item : line.cases) {
    if (!item.optimum) continue;
    const rail::Schedule first = Solve(line, item, Method::kAuto, 1);
    const rail::Schedule second = Solve(line, item, Method::kAuto, 1);
    EXPECT_TRUE(test::RunsOf(first) == test::RunsOf(second)) << item.name;
    EXPECT_EQ(first.summary.effort.nodes, second.summary.effort.nodes) << item.name;
    ++compared;
  }
  EXPECT_GT(compared, 0);
}

TEST(Yardsticks, AreValidAndNeverBeatTheOptimum) {
  int compared = 0;
  const test::Line line = test::PapersLine();
  for (const test::Case& item : line.cases) {
    if (!item.optimum || item.objective != Objective::kTotalDelay) continue;
    for (const Method method : {Method::kKeepOrder, Method::kFirstCome}) {
      const rail::Summary summary = Solve(line, item, method, 1).summary;
      EXPECT_GE(summary.figures.total_delay, item.total_delay) << item.name;
      EXPECT_EQ(summary.found_by, method == Method::kKeepOrder ? Method::kPropagation : method);
      ++compared;
    }
  }
  EXPECT_GT(compared, 0);
}

TEST(ItalianLineAsPublished, HasConflictsThatTheFirstScheduleResolves) {
  const auto line = test::ItalianLineAsPublished();
  if (!line) GTEST_SKIP() << "the Italian line is not here";
  const test::Day day{.timetable = line->timetable};
  EXPECT_FALSE(checker::TimetableConflicts(*day.timetable).empty());
  EXPECT_EQ(test::BrokenRules(day, Rescheduler(day.timetable).Solve()), std::set<int>{});
}

// The first row of the paper's Table 5. An even train runs through b11 and ten more segments.
TEST(Paper, TenMinutesLostInB11WithNoOtherTrainInTheWay) {
  const auto timetable = std::make_shared<rail::Timetable>(*test::PapersLine().timetable);
  std::erase_if(timetable->trains, [](const rail::Train& train) { return train.id != "110"; });
  for (const Objective objective : {Objective::kTotalDelay, Objective::kFinalDelay,
                                    Objective::kDelayedTrains, Objective::kDelayedMovements}) {
    Rescheduler rescheduler(timetable, {.objective = objective});
    rescheduler.Apply(test::Delay(*timetable, "110", "b11", 10 * kMinute));
    const rail::Summary summary = rescheduler.Solve().summary;
    EXPECT_EQ(summary.figures, (rail::Figures{110 * kMinute, 10 * kMinute, 1, 11}));
    EXPECT_TRUE(summary.proved_by);
  }
}

}  // namespace
}  // namespace meetpass
