// The checker reads only what changed. These tests hold it to a full reading of the rules.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "solver/checker/checker.h"
#include "tests/solver/support/brute_force.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/random_line.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::checker {
namespace {

using test::Runs;

// Makes schedules on either side of the line between valid and not.
class Forger {
 public:
  explicit Forger(test::RandomLine& line) : line_(line) {}

  rail::Schedule Next(const test::Day& day) {
    Runs runs = day.published && !line_.OneIn(8) ? Pushed(day) : Fresh(day);
    if (line_.OneIn(3)) Reorder(day, runs);
    while (line_.OneIn(3)) Nudge(*day.timetable, runs);
    rail::Schedule schedule = test::Summarise(day, runs);
    if (line_.OneIn(6)) Misstate(day, schedule);
    return schedule;
  }

 private:
  Runs Pushed(const test::Day& day) {
    const std::vector<test::Past> pasts = test::Pasts(day);
    return pasts[line_.AnyIndex(pasts)].runs;
  }

  // Every train goes before all those that come after it in the timetable.
  Runs Fresh(const test::Day& day) {
    const rail::Timetable& timetable = *day.timetable;
    test::Orders orders = test::EmptyOrders(timetable);
    for (rail::TrainIndex train = 0; train < std::ssize(timetable.trains); ++train) {
      for (int i = 0; i < std::ssize(timetable.trains[train].movements); ++i) {
        const rail::SegmentIndex segment = timetable.trains[train].movements[i].segment;
        const auto& tracks = timetable.segments[segment].tracks;
        int track = line_.AnyIndex(tracks);
        while (!tracks[track].Admits(timetable.trains[train].direction))
          track = line_.AnyIndex(tracks);
        orders[segment][track].push_back({train, i});
      }
    }
    return test::Signal(test::Standing(day), orders, test::RunsOf(timetable)).value();
  }

  // Moves one movement to another place or track. Dropping it from the orders instead, or where
  // that deadlocks, leaves its train heedless of the others.
  void Reorder(const test::Day& day, Runs& runs) {
    const test::Standing standing(day);
    test::Orders orders = test::PossibleOrders(standing, runs).front();
    auto& tracks = orders[line_.AnyIndex(orders)];
    auto& from = tracks[line_.AnyIndex(tracks)];
    if (from.empty()) return;
    const auto place = from.begin() + line_.AnyIndex(from);
    const test::Visit visit = *place;
    from.erase(place);
    Runs floor = test::FloorOf(day, test::PastIn(standing, runs));
    for (int train = 0; train < std::ssize(runs); ++train) floor[train].tracks = runs[train].tracks;
    runs = test::Signal(standing, orders, floor).value();
    if (line_.OneIn(3)) return;
    auto& to = tracks[line_.AnyIndex(tracks)];
    to.insert(to.begin() + line_.Between(0, static_cast<int>(to.size())), visit);
    runs = test::Signal(standing, orders, floor).value_or(runs);
  }

  void Nudge(const rail::Timetable& timetable, Runs& runs) {
    const int train = line_.AnyIndex(runs);
    rail::ScheduledTrain& run = runs[train];
    if (line_.OneIn(3)) {
      const int i = line_.AnyIndex(run.tracks);
      run.tracks[i] =
          line_.AnyIndex(timetable.segments[timetable.trains[train].movements[i].segment].tracks);
      return;
    }
    const rail::Seconds shift = line_.Between(-2, 4) * line_.tick();
    for (int i = line_.AnyIndex(run.times); i < std::ssize(run.times); ++i) run.times[i] += shift;
  }

  void Misstate(const test::Day& day, rail::Schedule& schedule) {
    rail::Summary& summary = schedule.summary;
    summary.lower_bound = test::ValueOf(summary.figures, summary.objective) + line_.Between(-1, 1);
    if (line_.OneIn(2)) summary.proved_by = rail::Method::kSearch;
    if (line_.OneIn(2)) {
      const rail::Seconds worst =
          test::WorstDelayToCome(test::Standing(day), test::RunsOf(schedule));
      summary.max_delay = worst > 0 && line_.OneIn(2) ? worst - 1 : worst;
    }
    if (line_.OneIn(8)) ++summary.figures.final_delay;
    if (line_.OneIn(8)) summary.objective = rail::Objective::kDelayedTrains;
    if (line_.OneIn(8)) schedule.now = schedule.now.value_or(0) + 1;
  }

  test::RandomLine& line_;
};

TEST(Checker, AgreesWithAFullReadingOfTheRulesThroughWholeDays) {
  std::map<std::set<int>, int> verdicts;
  for (const int seed : test::Seeds(1500)) {
    test::RandomLine line(seed, {.most_trains = 6, .most_segments = 6});
    Forger forger(line);
    test::Day day{.timetable = line.timetable()};
    Checker checker(day.timetable);
    rail::Schedule accepted;
    for (int step = 0; step < 40; ++step) {
      while (line.OneIn(6)) checker.Apply(day.events.emplace_back(line.NextEvent()));
      if (line.OneIn(4)) day.settings = line.NextSettings();
      rail::Schedule schedule = forger.Next(day);
      for (int train = 0; train < std::ssize(accepted.trains); ++train) {
        if (*schedule.trains[train] == *accepted.trains[train]) {
          schedule.trains[train] = accepted.trains[train];
        }
      }

      std::set<int> broken;
      for (const Breach& breach : checker.Accept(schedule, day.settings))
        broken.insert(breach.rule);
      std::set<int> plainly_broken = test::BrokenRules(day, schedule);
      // A train that has failed to wait for another may be found in conflict with it instead.
      if (broken.contains(5) && !broken.contains(6)) plainly_broken.erase(6);
      ASSERT_EQ(broken, plainly_broken) << test::Transcribe(day) << "offered:\n"
                                        << test::Transcribe(*day.timetable, test::RunsOf(schedule));
      ++verdicts[broken];
      if (!broken.empty()) continue;
      accepted = schedule;
      day.published = test::RunsOf(schedule);
    }
  }
  EXPECT_GT(verdicts[{}], 0);
  for (int rule = 2; rule <= 8; ++rule) EXPECT_GT(verdicts[{rule}], 0) << "rule " << rule;
}

// Two trains pass over one track in the same second. The checker lets either wait for the other.
bool HasSimultaneousStops(const rail::Timetable& timetable) {
  std::set<std::tuple<rail::SegmentIndex, rail::TrackIndex, rail::Seconds>> stops;
  for (const rail::Train& train : timetable.trains) {
    for (const rail::Movement& movement : train.movements) {
      if (movement.length() == 0 &&
          !stops.emplace(movement.segment, movement.track, movement.start).second)
        return true;
    }
  }
  return false;
}

// Everything happens within a few seconds, so that most instants have several trains to order.
TEST(Checker, AgreesOnWhichCrowdedInstantsArePossibleAndOnTheirLateNews) {
  int refused = 0;
  int ambiguous = 0;
  for (const int seed : test::Seeds(20'000)) {
    test::RandomLine line(seed);
    auto timetable = std::make_shared<rail::Timetable>(*line.timetable());
    timetable->safety = {};
    for (rail::Segment& segment : timetable->segments) {
      for (rail::Track& track : segment.tracks) track.direction = rail::Direction::kEither;
    }
    for (rail::Train& train : timetable->trains) {
      rail::Seconds time = 8 * rail::kHour + line.Between(0, 1);
      for (rail::Movement& movement : train.movements) {
        movement.start = time;
        movement.end = time += line.OneIn(4) ? 1 : 0;
        movement.track = std::max(movement.track, 0);
      }
    }
    test::Day day{.timetable = timetable};
    Checker checker(timetable);
    const rail::Schedule first = test::Summarise(day, test::RunsOf(*timetable));
    const bool valid = test::BrokenRules(day, first).empty();
    ASSERT_EQ(checker.Accept(first, {}).empty(), valid) << test::Transcribe(day);
    if (!valid) {
      ++refused;
      continue;
    }

    day.published = test::RunsOf(first);
    do {
      rail::Event event = line.NextEvent();
      event.time = 8 * rail::kHour + line.Between(0, 20) * line.tick();
      checker.Apply(day.events.emplace_back(event));
    } while (line.OneIn(2));
    const rail::Schedule second = Forger(line).Next(day);
    const std::set<int> broken = test::BrokenRules(day, second);
    if (test::Pasts(day).size() > 1) ++ambiguous;
    if (broken == std::set{6} && HasSimultaneousStops(*timetable)) continue;
    ASSERT_EQ(checker.Accept(second, {}).empty(), broken.empty())
        << test::Transcribe(day) << "offered:\n"
        << test::Transcribe(*timetable, test::RunsOf(second));
  }
  EXPECT_GT(refused, 0);
  EXPECT_GT(ambiguous, 0);
}

}  // namespace
}  // namespace meetpass::checker
