// A solve takes up only the trains that the news can reach, and must not be the worse for it.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "tests/solver/support/random_day.h"
#include "tests/solver/support/resumed.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {
namespace {

// The times and the tracks of the moves before `now`.
std::vector<std::vector<rail::Seconds>> PastOf(const rail::Schedule& schedule) {
  std::vector<std::vector<rail::Seconds>> past;
  for (const auto& run : schedule.trains) {
    std::vector<rail::Seconds>& own = past.emplace_back();
    for (size_t i = 0; i < run->times.size() && run->times[i] < schedule.now; ++i)
      own.insert(own.end(), {run->times[i], i < run->tracks.size() ? run->tracks[i] : 0});
  }
  return past;
}

std::multiset<std::pair<rail::Alert::Kind, std::vector<rail::TrainIndex>>> AlertsOf(
    const rail::Schedule& schedule) {
  std::multiset<std::pair<rail::Alert::Kind, std::vector<rail::TrainIndex>>> alerts;
  for (const rail::Alert& alert : schedule.alerts) {
    // Which trains are overdue is not stored with a schedule.
    if (alert.kind != rail::Alert::Kind::kOverdue) alerts.emplace(alert.kind, alert.trains);
  }
  return alerts;
}

// A Rescheduler that has just resumed knows nothing of earlier proofs, and solves the whole day.
void CompareWithWholeSolves(const std::vector<int>& seeds, const LineSize& size) {
  constexpr int kEvents = 16;
  int solves = 0;
  int compared = 0;
  for (const int seed : seeds) {
    RandomDay live(seed,
                   {.size = size, .steadying = false, .time_limit = std::chrono::milliseconds(30)});
    live.Solve({.threads = 1});
    for (int step = 0; step < kEvents; ++step) {
      live.TakeAsPublished();
      Day before = live.day();
      if (before.wall) before.wall = before.published_now;
      const auto whole = Resumed(before);
      live.Proceed();
      const Day& day = live.day();
      const auto news = std::span(day.events).subspan(before.events.size());
      for (const rail::Event& event : news) whole->Apply(event);
      if (day.wall) whole->Advance(*day.wall);
      whole->Configure(day.settings);
      const rail::Schedule found = live.Solve({.threads = 1});
      rail::Schedule expected;
      ASSERT_NO_THROW(expected = whole->Solve({.threads = 1})) << live.Fault(found).message();
      ++solves;
      // A replay, and the order of moves within a second, rest on more than a stored schedule
      // holds.
      if (found.summary.reused || PastOf(found) != PastOf(expected) || !found.summary.proved_by ||
          !expected.summary.proved_by) {
        continue;
      }
      ++compared;
      const auto score = [](const rail::Schedule& any) {
        return std::tuple(any.summary.max_delay, any.summary.objective_value, AlertsOf(any));
      };
      ASSERT_TRUE(score(found) == score(expected))
          << live.Fault(found).message() << "a whole solve gives:\n"
          << Transcribe(expected);
    }
  }
  EXPECT_GT(compared, solves * 2 / 3) << "of " << solves;
}

TEST(IncrementalSolves, AreAsGoodAsSolvesOfTheWholeDay) {
  CompareWithWholeSolves(Seeds(300), {.most_trains = 10, .most_segments = 6, .spread = 6});
}

TEST(IncrementalSolves, AreAsGoodOnImportedTimetables) {
  CompareWithWholeSolves(Seeds(300),
                         {.most_trains = 10, .most_segments = 6, .imported = true, .spread = 6});
}

}  // namespace
}  // namespace meetpass::test
