#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "client/import/railway/line_file.h"
#include "proto/text/json.h"
#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"
#include "tests/client/import/railway/drafts.h"
#include "tests/solver/support/random_line.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {
namespace {

using importing::Call;
using importing::Conversion;
using importing::Draft;

// Trains on a tree, with no regard for each other. They skip stations, leave times blank, and run
// between neighbours within a minute.
Draft RandomDraft(int seed) {
  std::mt19937 random(seed);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  const int stations = 3 + below(10);
  std::vector<int> parents(stations);
  std::vector<int> minutes(stations);
  for (int i = 1; i < stations; ++i) {
    parents[i] = below(4) == 0 ? below(i) : i - 1;
    minutes[i] = below(3) == 0 ? below(20) : below(5);
  }
  std::vector<std::string> trains;
  for (int count = 2 + below(14); count > 0; --count) {
    std::vector<int> way = {1 + below(stations - 1)};
    do {
      way.push_back(parents[way.back()]);
    } while (way.back() > 0 && below(8) > 0);
    if (below(2) == 0) std::ranges::reverse(way);
    const bool express = below(3) == 0;
    rail::Seconds time = 8 * rail::kHour + below(180) * rail::kMinute;
    std::string train = std::to_string(count);
    for (size_t i = 0; i < way.size(); ++i) {
      if (i > 0) time += (minutes[std::max(way[i - 1], way[i])] + below(4) / 3) * rail::kMinute;
      const bool end = i == 0 || i + 1 == way.size();
      if (!end && express && below(3) > 0) continue;
      train += (i == 0 ? " S" : ", S") + std::to_string(way[i]);
      if (!end && below(8) == 0) continue;
      train += ' ' + rail::FormatClockTime(time);
      time += (below(6) == 0 ? below(8) : below(2)) * rail::kMinute;
      train += '-' + rail::FormatClockTime(time);
    }
    trains.push_back(train);
  }
  Draft draft = DraftOf(trains);
  for (importing::Trip& trip : draft.trips) {
    for (std::uint32_t i = 0; i < trip.calls.size(); ++i) trip.calls[i].feed_stop = {"stop", i};
  }
  return draft;
}

void ExpectPublishedTimes(const Draft& draft, const Conversion& result) {
  for (const v1::Train& train : result.message.trains()) {
    const auto& calls = std::ranges::find(draft.trips, train.id(), &importing::Trip::id)->calls;
    size_t kept = 0;
    for (const v1::Movement& movement : train.movements()) {
      if (!movement.has_gtfs()) continue;
      ++kept;
      const Call& call = calls[movement.gtfs().stop_sequence()];
      EXPECT_EQ(movement.segment(), draft.stations[call.station].id);
      if (!call.arrival) continue;
      EXPECT_EQ(rail::ParseClockTime(movement.start()), call.arrival);
      EXPECT_EQ(rail::ParseClockTime(movement.end()), call.departure);
    }
    if (result.timetable.connections.empty()) {
      EXPECT_EQ(kept, calls.size());
    }
  }
}

TEST(RandomDrafts, KeepTheirTimesAndComeBackTheSameThroughTheLineFile) {
  const ScratchFolder folder;
  for (const int seed : Seeds(300)) {
    SCOPED_TRACE(seed);
    const Draft draft = RandomDraft(seed);
    const Conversion result = importing::Convert(draft, {});
    ExpectPublishedTimes(draft, result);
    const std::string line = folder.Write("line.csv", FormatLineFile(result.inference));
    ASSERT_EQ(importing::Convert(draft, {.line_file = line}).message.DebugString(),
              WithTracksStated(result));
  }
}

TEST(RandomDrafts, GiveATimetableOrAnErrorWhateverIsDoneToTheLineFile) {
  const std::vector<std::string> cells = {"",     "0",  "1",  "2",  "64",      "100",
                                          "3600", "-1", "s1", "S2", "station", "section",
                                          "new",  "\n", ",",  "\""};
  const ScratchFolder folder;
  int accepted = 0;
  for (const int seed : Seeds(300)) {
    const Draft draft = RandomDraft(seed);
    std::string csv = FormatLineFile(importing::Convert(draft, {}).inference);
    std::mt19937 random(seed);
    for (int change = 0; change <= seed % 4; ++change) {
      const size_t start = csv.find_first_of(",\n", random() % (csv.size() - 1)) + 1;
      csv.replace(start, csv.find_first_of(",\n", start) - start, cells[random() % cells.size()]);
    }
    SCOPED_TRACE(csv);
    try {
      ExpectPublishedTimes(draft,
                           importing::Convert(draft, {.line_file = folder.Write("line.csv", csv)}));
      ++accepted;
    } catch (const rail::InputError& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr("line.csv"));
    }
  }
  EXPECT_GT(accepted, 0);
}

TEST(RandomDrafts, RunOnTimeWhereNoConflictIsListed) {
  int clean = 0;
  int ties = 0;
  for (const int seed : Seeds(300)) {
    SCOPED_TRACE(seed);
    const Conversion result = importing::Convert(RandomDraft(seed), {});
    if (!ConflictsOf(result).empty()) continue;
    ++clean;
    Rescheduler rescheduler(std::make_shared<rail::Timetable>(result.timetable));
    // Three trains that all move in one instant may wait for each other, which no listing shows.
    const rail::Seconds late = rescheduler.Solve({.threads = 1}).summary.figures.final_delay;
    EXPECT_LE(late, 2 * rail::kMinute) << text::ToJson(result.message);
    if (late > 0) ++ties;
  }
  EXPECT_GT(clean, 100 * ties);
}

}  // namespace
}  // namespace meetpass::test
