// Every method, through the Rescheduler, against brute force on small random lines.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <iterator>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "solver/rescheduler.h"
#include "tests/solver/support/brute_force.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/random_line.h"
#include "tests/solver/support/resumed.h"
#include "tests/solver/support/transcript.h"

namespace meetpass {
namespace {

using rail::Method;
using test::Day;
using test::Runs;

testing::AssertionResult Fault(const Day& day, const rail::Schedule& schedule) {
  return testing::AssertionFailure()
         << test::Transcribe(day) << "returned, with max_delay "
         << testing::PrintToString(schedule.summary.max_delay) << " and score "
         << testing::PrintToString(test::ScoreOf(day, test::RunsOf(schedule))) << ":\n"
         << test::Transcribe(*day.timetable, test::RunsOf(schedule));
}

testing::AssertionResult IsProvenBest(const Day& day, const rail::Schedule& schedule) {
  const rail::Summary& summary = schedule.summary;
  if (const auto broken = test::BrokenRules(day, schedule); !broken.empty()) {
    return Fault(day, schedule) << "breaks rules " << testing::PrintToString(broken);
  }
  const bool warns = std::ranges::any_of(summary.warnings, [](const std::string& warning) {
    return warning.find("max_delay") != std::string::npos;
  });
  if (warns != (summary.max_delay != day.settings.max_delay)) {
    return Fault(day, schedule) << "warnings: " << testing::PrintToString(summary.warnings);
  }
  if (!summary.proved_by) return Fault(day, schedule) << "is not proven";

  const Runs runs = test::RunsOf(schedule);
  test::Optimum best;
  for (const test::Past& past : test::Pasts(day)) {
    if (!past.IsKeptBy(runs)) continue;
    best = test::BruteForce(day, {past});
    if (best.max_delay == summary.max_delay &&
        test::ScoreOf(day, best.runs) == test::ScoreOf(day, runs)) {
      return testing::AssertionSuccess();
    }
  }
  return Fault(day, schedule) << "brute force, with max_delay "
                              << testing::PrintToString(best.max_delay) << " and score "
                              << testing::PrintToString(test::ScoreOf(day, best.runs)) << ":\n"
                              << test::Transcribe(*day.timetable, best.runs);
}

// Names the day in the exception, which would otherwise not say which seed threw it.
rail::Schedule Solve(Rescheduler& rescheduler, const Day& day) {
  try {
    return rescheduler.Solve();
  } catch (const std::exception& error) {
    throw std::runtime_error(test::Transcribe(day) + error.what());
  }
}

void AddEvents(test::RandomLine& line, Day& day, Rescheduler& rescheduler) {
  do {
    rescheduler.Apply(day.events.emplace_back(line.NextEvent()));
  } while (line.OneIn(3));
}

class EveryMethod : public testing::TestWithParam<Method> {
 protected:
  // Fewer where each solve is a round trip to CBC.
  static std::vector<int> Seeds() { return test::Seeds(GetParam() == Method::kSearch ? 600 : 100); }

  static rail::Settings NextSettings(test::RandomLine& line) {
    rail::Settings settings = line.NextSettings();
    settings.method = GetParam();
    settings.time_limit = std::chrono::minutes(1);
    return settings;
  }
};

TEST_P(EveryMethod, ProvesTheOptimumOfEachObjectiveFromAStoredSchedule) {
  for (const int seed : Seeds()) {
    test::RandomLine line(seed);
    Day stored{.timetable = line.timetable()};
    while (line.OneIn(3)) stored.events.push_back(line.NextEvent());
    stored.published = test::BruteForce(stored, {}).runs;
    stored.settings = NextSettings(line);
    const rail::Event event = line.NextEvent();
    for (int objective = 0; objective < 4; ++objective) {
      Day day = stored;
      day.settings.objective = static_cast<rail::Objective>(objective);
      const auto rescheduler = test::Resumed(day);
      rescheduler->Apply(day.events.emplace_back(event));
      ASSERT_TRUE(IsProvenBest(day, Solve(*rescheduler, day)));
    }
  }
}

TEST_P(EveryMethod, ProvesTheOptimumAgainAndAgainAsEventsAndSettingsCome) {
  for (const int seed : Seeds()) {
    test::RandomLine line(seed);
    Day day{.timetable = line.timetable(), .settings = NextSettings(line)};
    Rescheduler rescheduler(day.timetable, day.settings);
    for (int step = 0; step < 5; ++step) {
      const rail::Schedule schedule = Solve(rescheduler, day);
      ASSERT_TRUE(IsProvenBest(day, schedule)) << "in step " << step;
      day.published = test::RunsOf(schedule);
      if (!line.OneIn(6)) AddEvents(line, day, rescheduler);
      if (line.OneIn(3)) rescheduler.Configure(day.settings = NextSettings(line));
    }
  }
}

// The same railway, timetabled as `runs`.
std::shared_ptr<const rail::Timetable> Retimed(rail::Timetable timetable, const Runs& runs) {
  for (int train = 0; train < std::ssize(runs); ++train) {
    for (int i = 0; i < std::ssize(runs[train].tracks); ++i) {
      rail::Movement& movement = timetable.trains[train].movements[i];
      movement.track = runs[train].tracks[i];
      movement.start = runs[train].times[i];
      movement.end = runs[train].times[i + 1];
    }
  }
  return std::make_shared<const rail::Timetable>(std::move(timetable));
}

TEST_P(EveryMethod, TakesASoundTimetableAsPublishedWhenEventsComeFirst) {
  std::vector<int> seeds = Seeds();
  seeds.push_back(12907);  // Two trains pass over one track within one second.
  for (const int seed : seeds) {
    test::RandomLine line(seed);
    const Runs runs = test::BruteForce({.timetable = line.timetable()}, {}).runs;
    Day day{.timetable = Retimed(*line.timetable(), runs),
            .settings = NextSettings(line),
            .published = runs};
    Rescheduler undisturbed(day.timetable, day.settings);
    const rail::Schedule first = Solve(undisturbed, day);
    ASSERT_TRUE(test::RunsOf(first) == runs) << Fault(day, first).message();
    Rescheduler rescheduler(day.timetable, day.settings);
    AddEvents(line, day, rescheduler);
    ASSERT_TRUE(IsProvenBest(day, Solve(rescheduler, day)));
  }
}

// Rule 8's last resort: if the published orders and tracks are as good as any, they all stay.
TEST_P(EveryMethod, KeepsThePublishedOrdersAndTracksOnATie) {
  int ties = 0;
  for (const int seed : Seeds()) {
    test::RandomLine line(seed);
    Day day{.timetable = line.timetable(), .settings = NextSettings(line)};
    Rescheduler rescheduler(day.timetable, day.settings);
    day.published = test::RunsOf(Solve(rescheduler, day));
    for (int step = 0; step < 3; ++step) {
      if (!line.OneIn(4)) AddEvents(line, day, rescheduler);
      const rail::Schedule schedule = Solve(rescheduler, day);
      const Runs runs = test::RunsOf(schedule);
      const test::Standing standing(day);
      const auto orders = test::PossibleOrders(standing, *day.published);
      const Runs kept =
          test::Signal(standing, orders.front(), test::FloorOf(day, test::Pasts(day).front()))
              .value();
      const auto limit = schedule.summary.max_delay;
      const Day whole{.timetable = day.timetable};  // Delay beyond the horizon breaks ties first.
      if (orders.size() == 1 && test::ScoreOf(day, kept) == test::ScoreOf(day, runs) &&
          test::ScoreOf(whole, kept) <= test::ScoreOf(whole, runs) &&
          (!limit || test::WorstDelayToCome(standing, kept) <= *limit)) {
        ++ties;
        ASSERT_TRUE(std::ranges::count(test::PossibleOrders(standing, runs), orders[0]) == 1)
            << Fault(day, schedule).message() << "as good, and unchanged:\n"
            << test::Transcribe(*day.timetable, kept);
      }
      day.published = runs;
    }
  }
  EXPECT_GT(ties, 0);
}

// Whether a movement stands where it did among the trains that share its track both times.
bool KeepsItsPlace(const Day& day, const Runs& runs, test::Visit visit) {
  const auto segment = day.timetable->trains[visit.train].movements[visit.movement].segment;
  const auto track = runs[visit.train].tracks[visit.movement];
  const test::Standing standing(day);
  const auto then = test::PossibleOrders(standing, *day.published);
  const auto now = test::PossibleOrders(standing, runs);
  if (then.size() != 1 || now.size() != 1) return false;
  const auto& before = then[0][segment][track];
  const auto& after = now[0][segment][track];
  return std::ranges::all_of(before, [&](test::Visit other) {
    const auto place = std::ranges::find(after, other);
    return place == after.end() ||
           (place < std::ranges::find(after, visit)) ==
               (std::ranges::find(before, other) < std::ranges::find(before, visit));
  });
}

TEST_P(EveryMethod, MovesNoTrainToAnotherTrackNeedlessly) {
  int moves = 0;
  std::vector<int> seeds = Seeds();
  seeds.push_back(9046);  // A train moves to a track that another enters in the second it leaves.
  for (const int seed : seeds) {
    test::RandomLine line(seed);
    Day day{.timetable = line.timetable(), .settings = NextSettings(line)};
    Rescheduler rescheduler(day.timetable, day.settings);
    const Runs published = test::RunsOf(Solve(rescheduler, day));
    day.published = published;
    AddEvents(line, day, rescheduler);
    const rail::Schedule schedule = Solve(rescheduler, day);
    for (int train = 0; train < std::ssize(published); ++train) {
      for (int i = 0; i < std::ssize(published[train].tracks); ++i) {
        Runs undone = test::RunsOf(schedule);
        if (undone[train].tracks[i] == published[train].tracks[i]) continue;
        ++moves;
        undone[train].tracks[i] = published[train].tracks[i];
        ASSERT_FALSE(test::BrokenRules(day, test::Summarise(day, undone)).empty() &&
                     KeepsItsPlace(day, undone, {train, i}))
            << Fault(day, schedule).message() << "train " << day.timetable->trains[train].id
            << " could have kept its track in movement " << i;
      }
    }
  }
  EXPECT_GT(moves, 0);
}

std::string NameOf(const testing::TestParamInfo<Method>& info) {
  return std::array{"Auto", "Cbc", "Search", "Reference"}[static_cast<std::size_t>(info.param)];
}

INSTANTIATE_TEST_SUITE_P(Rescheduler, EveryMethod,
                         testing::Values(Method::kAuto, Method::kCbc, Method::kSearch,
                                         Method::kReference),
                         NameOf);

TEST(Methods, AgreeOnLinesTooLargeForBruteForce) {
  for (const int seed : test::Seeds(1000)) {
    test::RandomLine line(seed, {.most_trains = 6, .most_segments = 7});
    Day stored{.timetable = line.timetable(), .settings = {.method = Method::kSearch}};
    Rescheduler first(stored.timetable, stored.settings);
    stored.published = test::RunsOf(Solve(first, stored));
    stored.settings = line.NextSettings();
    stored.settings.time_limit = std::chrono::minutes(4);  // CBC needs half a minute for one seed.
    const std::array events = {line.NextEvent(), line.NextEvent()};

    std::set<std::pair<std::optional<rail::Seconds>, test::Score>> answers;
    for (const Method method : {Method::kSearch, Method::kCbc, Method::kAuto}) {
      Day day = stored;
      day.settings.method = method;
      const auto rescheduler = test::Resumed(day);
      for (const rail::Event& event : events) rescheduler->Apply(day.events.emplace_back(event));
      const rail::Schedule schedule = Solve(*rescheduler, day);
      ASSERT_TRUE(schedule.summary.proved_by) << Fault(day, schedule).message();
      answers.emplace(schedule.summary.max_delay, test::ScoreOf(day, test::RunsOf(schedule)));
      ASSERT_THAT(answers, testing::SizeIs(1)) << Fault(day, schedule).message();
    }
  }
}

}  // namespace
}  // namespace meetpass
