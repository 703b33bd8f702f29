// Simulated days on the example ring, with its diversions made free so that they are often taken.

#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <utility>
#include <vector>

#include "client/simulation/simulation.h"
#include "proto/text/json.h"
#include "proto/text/read_file.h"
#include "proto/translation/timetable.h"
#include "tests/client/simulation/local_adviser.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {
namespace {

using testing::IsEmpty;

std::shared_ptr<const rail::Timetable> FreeRing() {
  v1::Timetable ring;
  text::ParseJson(text::ReadFile(MEETPASS_SOURCE_DIR "/examples/otter-ring.json"), ring);
  for (v1::Diversion& diversion : *ring.mutable_diversions()) diversion.clear_cost();
  return std::make_shared<rail::Timetable>(translation::ToTimetable(ring));
}

// When trains were truly in the ring's one junction, in order.
std::vector<std::pair<rail::Seconds, rail::Seconds>> JunctionStays(
    const simulation::Railway& railway) {
  std::vector<std::pair<rail::Seconds, rail::Seconds>> stays;
  for (rail::TrainIndex train = 0; train < std::ssize(railway.runs()); ++train) {
    const rail::ScheduledTrain& run = railway.runs()[train];
    for (int i = 0; i < std::ssize(run.tracks); ++i) {
      if (railway.timetable().SegmentOf({train, i}).tracks[run.tracks[i]].junction !=
          rail::kNoJunction)
        stays.emplace_back(run.times[i], run.times[i + 1]);
    }
  }
  std::ranges::sort(stays);
  return stays;
}

TEST(RingDays, EndAsTheLastScheduleSays) {
  const auto ring = FreeRing();
  std::int64_t diverted = 0;
  for (const int seed : Seeds(6)) {
    SCOPED_TRACE(seed);
    LocalAdviser adviser(ring, {.time_limit = std::chrono::milliseconds(20)});
    simulation::Simulation day(ring, {.seed = seed, .rates = {.delays = 200, .incidents = 80}},
                               adviser);
    day.Run();
    ASSERT_THAT(day.Deadlocked(), IsEmpty());
    EXPECT_THAT(day.tally().refusals, IsEmpty());
    for (size_t train = 0; train < day.railway().runs().size(); ++train)
      EXPECT_EQ(day.railway().runs()[train], *day.advice().trains[train]) << "train " << train;
    EXPECT_EQ(day.Delays(), day.advice().summary.figures);
    const auto stays = JunctionStays(day.railway());
    for (size_t i = 1; i < stays.size(); ++i)
      EXPECT_GE(stays[i].first, stays[i - 1].second + ring->safety.following);
    diverted += day.Delays().diverted_trains;
  }
  EXPECT_GT(diverted, 0);
}

}  // namespace
}  // namespace meetpass::test
