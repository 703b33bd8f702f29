// Random networks. The Rescheduler throws if its checker refuses a schedule.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "solver/rail/input_error.h"
#include "solver/rail/routes.h"
#include "solver/rescheduler.h"
#include "tests/solver/support/random_feed.h"
#include "tests/solver/support/random_network.h"
#include "tests/solver/support/resumed.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {
namespace {

using rail::Method;
using rail::TrainIndex;
using Score = std::pair<std::int64_t, rail::Seconds>;

// The objective, and then the weighted total delay.
Score ScoreOf(const rail::Schedule& schedule, const rail::Settings& settings) {
  const rail::Seconds horizon_end =
      settings.horizon ? *schedule.now + *settings.horizon : rail::kNoHorizon;
  rail::Seconds total = 0;
  for (size_t i = 0; i < schedule.trains.size(); ++i) {
    const rail::Train& train = schedule.timetable->trains[i];
    total += train.weight * CountDelay(train, schedule.trains[i]->times, horizon_end).total_delay;
  }
  return {schedule.summary.objective_value, total};
}

// A day whose trouble is all known before its first train starts.
Day Forewarned(RandomLine& line, bool junctions, bool diversions) {
  const auto timetable = RandomNetwork(line, junctions, diversions);
  timetable->connections.clear();  // Which are kept depends on the first answer found.
  Day day{.timetable = timetable, .settings = line.NextSettings()};
  day.settings.max_delay.reset();
  RandomFeed feed(line, /*with_reports=*/false);
  const rail::Situation situation(timetable);
  for (const size_t count = line.Between(1, 4); day.events.size() < count;) {
    rail::Event event = feed.NextEvent(situation, {});
    event.time = 8 * rail::kHour;
    if (event.as<rail::Closure>() || event.as<rail::SpeedRestriction>() ||
        event.as<rail::Disturbance>())
      day.events.push_back(event);
  }
  return day;
}

rail::Schedule Solve(const Day& day, Method method) {
  rail::Settings settings = day.settings;
  settings.method = method;
  Rescheduler rescheduler(day.timetable, settings);
  for (const rail::Event& event : day.events) rescheduler.Apply(event);
  return rescheduler.Solve({.threads = 1});
}

// The least score of all choices of routes for the trains from `train` on. Holds that are over
// before the day begins confine each to one route, so that no solve has a choice.
Score BestOfAllRoutes(const Day& day, TrainIndex train = 0) {
  if (train == std::ssize(day.timetable->trains))
    return ScoreOf(Solve(day, Method::kSearch), day.settings);
  const rail::Train& own = day.timetable->trains[train];
  std::vector<Score> scores;
  for (rail::Route route = 0; route <= std::ssize(own.diversions); ++route) {
    Day confined = day;
    for (int i = own.CountMovements() - 1; i >= 0; --i) {
      if (RoutesThrough(own, i)[route]) confined.events.push_back({.kind = rail::Hold{{train, i}}});
    }
    scores.push_back(BestOfAllRoutes(confined, train + 1));
  }
  return std::ranges::min(scores);
}

TEST(RandomNetworks, GetTheBestOfAllRoutes) {
  int diverted = 0;
  for (const int seed : Seeds(150)) {
    RandomLine line(seed, {.most_trains = 3, .rich = true});
    const Day day = Forewarned(line, /*junctions=*/seed % 3 == 0, /*diversions=*/true);
    SCOPED_TRACE(Transcribe(day));
    const Score best = BestOfAllRoutes(day);
    const rail::Schedule schedule = Solve(day, seed % 10 == 0 ? Method::kAuto : Method::kSearch);
    ASSERT_EQ(ScoreOf(schedule, day.settings), best) << Transcribe(schedule);
    ASSERT_TRUE(schedule.summary.proved_by);
    diverted += static_cast<int>(schedule.summary.figures.diverted_trains);

    const rail::Schedule kept = Solve(day, Method::kKeepOrder);
    ASSERT_LE(kept.summary.lower_bound, best.first);
    ASSERT_TRUE(!kept.summary.proved_by || ScoreOf(kept, day.settings) == best);
  }
  EXPECT_GT(diverted, 0);
}

TEST(RandomNetworks, WithJunctionsHaveOneOptimumUnderEveryMethod) {
  for (const int seed : Seeds(60)) {
    RandomLine line(seed, {.most_trains = 3, .most_segments = 4, .rich = true});
    const Day day = Forewarned(line, /*junctions=*/true, /*diversions=*/false);
    SCOPED_TRACE(Transcribe(day));
    const Score best = ScoreOf(Solve(day, Method::kSearch), day.settings);
    const rail::Schedule other = Solve(day, seed % 4 == 0 ? Method::kReference : Method::kCbc);
    ASSERT_TRUE(other.summary.proved_by);
    ASSERT_EQ(ScoreOf(other, day.settings), best) << Transcribe(other);
  }
}

// Every kind of event, about movements on any route, with restarts in between.
class LiveNetwork {
 public:
  LiveNetwork(int seed, Method method)
      : line_(seed, {.most_trains = 5, .most_segments = 6, .rich = true}),
        day_{.timetable = RandomNetwork(line_, seed % 4 != 0, seed % 4 != 1)},
        feed_(line_, /*with_reports=*/seed % 3 != 0),
        routed_feed_(line_, /*with_reports=*/seed % 3 != 0) {
    day_.settings = feed_.NextSettings();
    day_.settings.method = method;
    day_.settings.time_limit = std::chrono::milliseconds(50);
    rescheduler_ = std::make_unique<Rescheduler>(day_.timetable, day_.settings);
  }

  // Gives how many times a train's route changed.
  int Run() {
    const std::chrono::milliseconds at_once(0);
    const bool wall_clock = line_.OneIn(5);
    int changes = 0;
    for (int step = 0; step < 12; ++step) {
      const rail::Schedule before =
          std::exchange(last_, rescheduler_->Solve({.threads = 1,
                                                    .on_progress = [](const rail::Schedule&) {},
                                                    .first_progress = at_once,
                                                    .progress_interval = at_once}));
      day_.Publish(last_);
      for (size_t i = 0; i < before.trains.size(); ++i)
        changes += before.trains[i]->route != last_.trains[i]->route ? 1 : 0;
      if (line_.OneIn(8)) rescheduler_ = Resumed(day_);
      if (wall_clock) rescheduler_->Advance(*(day_.wall = feed_.NextWall()));
      do Report();
      while (line_.OneIn(3));
    }
    return changes;
  }

  std::string Transcript() const {
    Day day = day_;
    day.published.reset();
    return Transcribe(day) + (last_.timetable ? "published:\n" + Transcribe(last_) : "");
  }

 private:
  // About the published routes, or any.
  rail::Event NextOnRoutes(const rail::Situation& situation) {
    std::vector<rail::Route> routes = rail::RoutesOf(last_.trains);
    for (size_t i = 0; i < routes.size(); ++i) {
      const auto offered = static_cast<int>(situation.timetable()->trains[i].diversions.size());
      if (line_.OneIn(3)) routes[i] = line_.Between(0, offered);
    }
    const rail::Situation routed = situation.On(OnRoutes(situation.timetable(), routes));
    rail::Event event = routed_feed_.NextEvent(routed, RunsOf(last_));
    event.id = "routed-" + event.id;
    return Renumber(*routed.timetable(), event, *situation.timetable());
  }

  void Report() {
    const rail::Situation& situation = rescheduler_->situation();
    rail::Event event =
        line_.OneIn(2) ? NextOnRoutes(situation) : feed_.NextEvent(situation, RunsOf(last_));
    if (!day_.events.empty() && line_.OneIn(12)) {
      event = {.kind = rail::Withdrawal{},
               .id = event.id,
               .replaces = day_.events[line_.AnyIndex(day_.events)].id};
    }
    day_.events.push_back(event);
    try {
      if (!line_.OneIn(4)) rescheduler_->Vet(event);
      rescheduler_->Apply(event);
    } catch (const rail::InputError&) {
      day_.events.pop_back();
    }
  }

  RandomLine line_;
  Day day_;
  RandomFeed feed_;
  RandomFeed routed_feed_;
  std::unique_ptr<Rescheduler> rescheduler_;
  rail::Schedule last_;
};

TEST(RandomNetworks, PassTheCheckerThroughALiveDay) {
  constexpr std::array kMethods = {Method::kSearch,    Method::kSearch,    Method::kSearch,
                                   Method::kKeepOrder, Method::kFirstCome, Method::kAuto,
                                   Method::kSearch};
  int changes = 0;
  for (const int seed : Seeds(300)) {
    LiveNetwork live(seed, seed % 50 == 49 ? Method::kCbc : kMethods.at(seed % kMethods.size()));
    ASSERT_NO_THROW(changes += live.Run()) << live.Transcript();
  }
  EXPECT_GT(changes, 0);
}

// In this day an undo changes the route of a train that was presumed to have passed its fork.
TEST(RandomNetworks, SaySoIfAnUndoChangesACommittedRoute) {
  LiveNetwork live(3010, Method::kSearch);
  EXPECT_NO_THROW(live.Run()) << live.Transcript();
}

}  // namespace
}  // namespace meetpass::test
