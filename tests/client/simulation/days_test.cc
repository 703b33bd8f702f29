// Whole simulated days against the real solver.

#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <set>

#include "tests/client/simulation/audited_day.h"
#include "tests/solver/support/random_line.h"
#include "tests/support/cases.h"

namespace meetpass::test {
namespace {

using rail::kMinute;
using rail::TrainIndex;
using Timetable = std::shared_ptr<const rail::Timetable>;

const rail::Settings kBrisk{.time_limit = std::chrono::milliseconds(100)};

// One day in four is far worse than usual.
simulation::Scenario DayOf(int seed) {
  if (seed % 4 != 1) return {.seed = seed};
  return {.seed = seed,
          .rates = {.delays = 250,
                    .incidents = 80,
                    .irregular = 10,
                    .duplicates = 20,
                    .late = 20,
                    .reordered = 30}};
}

AuditedDay ExpectSoundDay(const Timetable& timetable, const simulation::Scenario& scenario,
                          const rail::Settings& settings = kBrisk) {
  AuditedDay day = RunAuditedDay(timetable, scenario, settings);
  for (const auto* faults :
       {&day.invalid_schedules, &day.changed_facts, &day.deadlocks, &day.tally.refusals}) {
    EXPECT_EQ(faults->size(), 0) << "seed " << scenario.seed << ", " << faults->front();
  }
  return day;
}

// Gives trains slack and weights, lets each opposing train that starts soon after another has ended
// there take its rolling stock, and connects the trains that meet in a station.
Timetable WithEveryRule(rail::Timetable line) {
  for (TrainIndex index = 0; index < std::ssize(line.trains); ++index) {
    rail::Train& train = line.trains[index];
    train.weight = 1 + index % 3;
    for (rail::Movement& movement : train.movements) movement.slack = movement.length() / 6;
    const rail::Movement& last = train.movements.back();
    const auto next = std::ranges::find_if(line.trains, [&](const rail::Train& other) {
      const rail::Movement& first = other.movements.front();
      return first.segment == last.segment && first.start >= last.end + 5 * kMinute &&
             first.start <= last.end + 35 * kMinute;
    });
    const auto to = static_cast<TrainIndex>(next - line.trains.begin());
    if (next != line.trains.end() &&
        std::ranges::count(line.turnarounds, to, &rail::Turnaround::to) == 0) {
      line.turnarounds.push_back({.from = index, .to = to, .least = 5 * kMinute});
    }
  }
  std::vector<rail::Visit> stops;
  for (TrainIndex train = 0; train < std::ssize(line.trains); ++train) {
    for (rail::Visit stop{train, 1}; stop.movement + 1 < std::ssize(line.trains[train].movements);
         ++stop.movement) {
      if (line.SegmentOf(stop).tracks.size() > 2) stops.push_back(stop);
    }
  }
  for (const rail::Visit from : stops) {
    for (const rail::Visit to : stops) {
      const rail::Movement& a = line.MovementOf(from);
      const rail::Movement& b = line.MovementOf(to);
      if (from.train != to.train && a.segment == b.segment && a.start + kMinute <= b.end &&
          b.start <= a.end) {
        line.connections.push_back({from, to, kMinute, 8 * kMinute});
      }
    }
  }
  return std::make_shared<const rail::Timetable>(std::move(line));
}

TEST(SimulatedDays, OnTheExampleLineAreSound) {
  const Timetable line = PapersLine().timetable;
  for (const int seed : Seeds(4)) {
    const AuditedDay day = ExpectSoundDay(line, DayOf(seed));
    EXPECT_GT(day.delays.total_delay, 0) << seed;
    EXPECT_GT(day.tally.duplicates, 0) << seed;
  }
}

TEST(SimulatedDays, OnTheItalianLineAreSound) {
  const auto line = ItalianLine();
  if (!line) GTEST_SKIP() << "the Italian line is not here";
  for (const int seed : Seeds(1)) ExpectSoundDay(line->timetable, DayOf(seed));
}

TEST(SimulatedDays, WithSlackTurnaroundsConnectionsAndWeightsAreSound) {
  const Timetable line = WithEveryRule(*PapersLine().timetable);
  ASSERT_GT(line->turnarounds.size(), 10);
  ASSERT_GT(line->connections.size(), 10);
  for (const int seed : Seeds(3)) ExpectSoundDay(line, DayOf(seed));
}

TEST(SimulatedDays, UnderOtherSettingsAreSound) {
  using enum rail::Method;
  const std::vector<rail::Settings> choices = {
      {.method = kKeepOrder},
      {.commitment_window = 10 * kMinute, .minimum_gain = 5 * kMinute},
      {.method = kFirstCome},
      {.horizon = 2 * rail::kHour, .buffer = 2 * kMinute, .cancel_threshold = 45 * kMinute},
      {.objective = rail::Objective::kDelayedTrains, .max_delay = rail::kHour},
  };
  const Timetable line = WithEveryRule(*PapersLine().timetable);
  for (const int seed : Seeds(5)) {
    rail::Settings settings = choices[seed % choices.size()];
    settings.time_limit = std::chrono::milliseconds(20);
    ExpectSoundDay(line, DayOf(seed), settings);
  }
}

TEST(SimulatedDays, OnCrowdedLittleLinesAreSound) {
  // In the first five, several trains pass through one track in the same second.
  std::vector<int> seeds = {4326, 6796, 7097, 9506, 11385};
  std::ranges::copy(Seeds(100), std::back_inserter(seeds));
  for (const int seed : seeds) {
    simulation::Scenario scenario = DayOf(seed);
    scenario.rates.incidents = 100;
    ExpectSoundDay(RandomLine(seed, {.most_trains = 6, .most_segments = 7}).timetable(), scenario);
  }
}

TEST(SimulatedDays, HaveEveryKindOfEventAndReportsOutOfOrder) {
  const AuditedDay day = ExpectSoundDay(PapersLine().timetable,
                                        {.seed = 2, .rates = {.delays = 300, .incidents = 100}});
  std::set<size_t> kinds;
  for (const rail::Event& event : day.feed) kinds.insert(event.kind.index());
  EXPECT_EQ(kinds.size(), std::variant_size_v<decltype(rail::Event::kind)>);
  EXPECT_TRUE(std::ranges::any_of(day.feed, [](const rail::Event& event) {
    return !event.replaces.empty() && event.as<rail::Withdrawal>() == nullptr;
  }));
  EXPECT_FALSE(std::ranges::is_sorted(day.feed, {}, &rail::Event::time));
}

TEST(SimulatedDays, WithNothingAmissRunAsTimetabled) {
  const AuditedDay day = ExpectSoundDay(PapersLine().timetable, {.rates = {0, 0, 0, 0, 0, 0}});
  EXPECT_EQ(day.delays, rail::Figures{});
  EXPECT_EQ(day.tally.order_changes, 0);
  EXPECT_EQ(day.tally.stale_schedules, 0);
  EXPECT_TRUE(std::ranges::is_sorted(day.feed, {}, &rail::Event::time));
}

}  // namespace
}  // namespace meetpass::test
