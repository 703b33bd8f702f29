// Random days with every kind of event, held to a plain reading of the rules.

#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <iterator>
#include <map>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/checker/checker.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/random_day.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {
namespace {

constexpr int kSteps = 14;

void RunThrough(RandomDay& live, const SolveOptions& options = {}) {
  if (live.line().OneIn(4)) live.Proceed();
  for (int step = 0; step < kSteps; ++step) {
    ASSERT_TRUE(live.IsValid(live.Solve(options)));
    if (live.line().OneIn(8)) live.Restart();
    live.Proceed();
  }
}

class LiveValidity : public LiveMethod {};

TEST_P(LiveValidity, HoldsThroughADayWithoutReports) {
  for (const int seed : Seeds(300)) {
    RandomDay live(seed, {.method = GetParam(), .reports = false});
    ASSERT_NO_FATAL_FAILURE(RunThrough(live));
  }
}

TEST_P(LiveValidity, HoldsWhateverIsReported) {
  for (const int seed : Seeds(300)) {
    RandomDay live(seed, {.method = GetParam()});
    ASSERT_NO_FATAL_FAILURE(RunThrough(live));
  }
}

TEST_P(LiveValidity, HoldsWhereATrainPresumedOffATrackCouldBeGivenAnother) {
  RandomDay live(3295, {.method = GetParam()});
  RunThrough(live);
}

INSTANTIATE_TEST_SUITE_P(Rescheduler, LiveValidity, LiveMethod::All(), LiveMethod::Name);

TEST(LiveDays, AreValidByTheYardsticks) {
  for (const int seed : Seeds(200)) {
    const auto method = seed % 2 == 0 ? rail::Method::kKeepOrder : rail::Method::kFirstCome;
    RandomDay live(seed, {.method = method, .size = {.most_trains = 6, .most_segments = 7}});
    ASSERT_NO_FATAL_FAILURE(RunThrough(live));
  }
}

TEST(LiveDays, AreValidWithNoTimeToSearch) {
  std::stop_source stopped;
  stopped.request_stop();
  for (const int seed : Seeds(200)) {
    RandomDay live(seed, {.size = {.most_trains = 6, .most_segments = 7}});
    ASSERT_NO_FATAL_FAILURE(RunThrough(live, {.stop = stopped.get_token()}));
  }
}

TEST(LiveDays, AreValidInAHurry) {
  std::stop_source stopped;
  stopped.request_stop();
  const auto is_of_hurry = [](const std::string& text) {
    return text.starts_with("a first schedule");
  };
  int hurried = 0;
  for (const int seed : Seeds(400)) {
    RandomDay live(seed, {.size = {.most_trains = 6, .most_segments = 7}});
    for (int step = 0; step < kSteps; ++step, live.Proceed()) {
      const rail::Schedule schedule = live.Solve({.stop = stopped.get_token(), .patience = {}});
      ASSERT_TRUE(live.IsValid(schedule));
      hurried += std::ranges::any_of(schedule.summary.warnings, is_of_hurry) ? 1 : 0;
    }
  }
  EXPECT_GT(hurried, 0);
}

TEST(LiveDays, AreValidInEveryInterimSchedule) {
  int interims = 0;
  for (const int seed : Seeds(200)) {
    RandomDay live(seed, {});
    const auto check = [&](const rail::Schedule& schedule) {
      ++interims;
      EXPECT_TRUE(live.IsValid(schedule)) << "as an interim schedule";
    };
    const std::chrono::milliseconds at_once(0);
    RunThrough(live,
               {.on_progress = check, .first_progress = at_once, .progress_interval = at_once});
    if (HasFailure()) return;
  }
  EXPECT_GT(interims, 0);
}

// A train's start costs nothing, so it may differ between schedules that are as good.
std::vector<rail::Seconds> EndsOf(const rail::Schedule& schedule) {
  const Runs runs = RunsOf(schedule);
  std::vector<rail::Seconds> ends;
  for (const Visit visit : VisitsOf(runs)) ends.push_back(Move::End(visit).In(runs));
  return ends;
}

TEST(LiveDays, KeepTheirDelaysThroughARestartOrASolveWithNoNews) {
  int compared = 0;
  for (const int seed : Seeds(300)) {
    RandomDay live(seed, {.reports = false, .steadying = false});
    for (int step = 0; step < kSteps; ++step, live.Proceed()) {
      const rail::Schedule before = live.Solve();
      // Who is overdue depends on the published times, and a reused schedule may be due a change.
      if (live.day().wall || before.summary.reused) continue;
      if (live.line().OneIn(2)) live.Restart();
      const rail::Schedule after = live.Solve();
      ASSERT_TRUE(EndsOf(after) == EndsOf(before)) << live.Fault(after).message() << "changed";
      ++compared;
    }
  }
  EXPECT_GT(compared, 0);
}

// The solver's schedule with a slip or two in it, which may or may not break a rule.
rail::Schedule Spoil(RandomLine& line, const Day& day, const rail::Schedule& schedule) {
  Runs runs = RunsOf(schedule);
  std::vector<rail::Alert> alerts = schedule.alerts;
  if (!alerts.empty() && line.OneIn(3)) alerts.erase(alerts.begin() + line.AnyIndex(alerts));
  while (!line.OneIn(3)) {
    const int train = line.AnyIndex(runs);
    rail::ScheduledTrain& run = runs[train];
    if (run.tracks.empty()) continue;
    if (line.OneIn(20)) {
      run.stranded = !run.stranded;
    } else if (line.OneIn(3)) {
      const int i = line.AnyIndex(run.tracks);
      run.tracks[i] = line.AnyIndex(schedule.timetable->SegmentOf({train, i}).tracks);
    } else {
      const rail::Seconds shift = line.Between(-3, 4) * line.tick();
      for (int i = line.AnyIndex(run.times); i < std::ssize(run.times); ++i) run.times[i] += shift;
    }
  }
  rail::Schedule spoiled = Summarise(day, runs);
  spoiled.alerts = alerts;
  for (int train = 0; train < std::ssize(runs); ++train) {
    if (runs[train] == *schedule.trains[train]) spoiled.trains[train] = schedule.trains[train];
  }
  return spoiled;
}

// The checker reads only what changed, and folds the events as they come.
TEST(LiveDays, GetTheSameVerdictsFromTheCheckerAsFromThePlainRules) {
  std::map<std::set<int>, int> verdicts;
  std::map<bool, int> unfounded;  // By whether the wall clock is followed.
  for (const int seed : Seeds(600)) {
    RandomDay live(seed, {});
    Day day{.timetable = live.day().timetable};
    checker::Checker checker(day.timetable);
    for (int step = 0; step < kSteps; ++step, live.Proceed()) {
      const rail::Schedule solved = live.Solve();
      while (day.events.size() < live.day().events.size()) {
        checker.Apply(day.events.emplace_back(live.day().events[day.events.size()]));
      }
      if ((day.wall = live.day().wall)) checker.Advance(*day.wall);
      day.settings = live.day().settings;
      bool is_in_step = false;
      for (int offer = 0; offer < 4; ++offer) {
        ++day.settings.time_limit;  // So that each offer is taken for another solve's.
        const rail::Schedule schedule = offer < 3 ? Spoil(live.line(), day, solved) : solved;
        std::set<int> broken;
        for (const auto& breach : checker.Accept(schedule, day.settings))
          broken.insert(breach.rule);
        std::set<int> plainly_broken = BrokenRules(day, schedule);
        if (broken.contains(5) && !broken.contains(6)) plainly_broken.erase(6);
        // The plain rules do not ask what has held up a presumed move of a live day.
        if (broken.contains(6) && !day.IsPlain() && plainly_broken.insert(6).second)
          ++unfounded[day.wall.has_value()];
        ASSERT_EQ(broken, plainly_broken) << Transcribe(day) << "offered:\n"
                                          << Transcribe(schedule);
        ++verdicts[broken];
        is_in_step = broken.empty();
        if (is_in_step) day.Publish(schedule);
      }
      if (is_in_step) continue;
      ASSERT_TRUE(checker.Resume(solved).empty()) << live.Fault(solved).message();
      day.Publish(solved);
    }
  }
  for (const int rule : {1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15}) {
    EXPECT_GT(verdicts[{rule}], 0) << "rule " << rule;
  }
  EXPECT_EQ(unfounded.size(), 2);
}

}  // namespace
}  // namespace meetpass::test
