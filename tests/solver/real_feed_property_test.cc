// Random days on timetables like those that an import writes. Solve throws if the checker refuses a
// schedule, and Restart if it refuses a stored one.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "tests/solver/support/random_day.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {
namespace {

using Kind = rail::Alert::Kind;

constexpr LineSize kImported = {.most_trains = 5, .most_segments = 7, .imported = true};
constexpr int kFeedSteps = 14;

// No passenger is left behind: only a report has a train leave a stop before its time.
testing::AssertionResult LeavesNoStopEarly(const RandomDay& live, const rail::Schedule& schedule) {
  const Runs runs = RunsOf(schedule);
  for (const Visit visit : VisitsOf(runs)) {
    const rail::Movement& movement = schedule.timetable->MovementOf(visit);
    const rail::Seconds end = runs[visit.train].times[visit.movement + 1];
    if (!movement.may_end_early && end < movement.end && end > schedule.now)
      return live.Fault(schedule) << "leaves early";
  }
  return testing::AssertionSuccess();
}

class ImportedDays : public LiveMethod {};

TEST_P(ImportedDays, PassTheCheckerWhateverIsReported) {
  for (const int seed : Seeds(600)) {
    RandomDay live(seed, {.method = GetParam(), .size = kImported});
    for (int step = 0; step < kFeedSteps; ++step, live.Proceed()) {
      ASSERT_TRUE(LeavesNoStopEarly(live, live.Solve()));
      if (live.line().OneIn(8)) live.Restart();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Rescheduler, ImportedDays, LiveMethod::All(), LiveMethod::Name);

TEST(ImportedDaysInAll, HaveReportsSetAsideUnknownLoopsAndOverdueTrains) {
  std::map<Kind, int> alerts;
  for (const int seed : Seeds(200)) {
    RandomDay live(seed, {.size = kImported});
    for (int step = 0; step < kFeedSteps; ++step, live.Proceed()) {
      for (const rail::Alert& alert : live.Solve().alerts) ++alerts[alert.kind];
    }
  }
  for (const Kind kind : {Kind::kReportSetAside, Kind::kUnknownLoop, Kind::kOverdue})
    EXPECT_GT(alerts[kind], 0);
}

// Two reschedulers get the same events, but for one that only the first gets and has withdrawn.
TEST(Undo, LeavesAScheduleAsGoodAsIfTheEventHadNeverBeenSent) {
  int changed = 0;
  for (const int seed : Seeds(2000)) {
    RandomLine line(seed, {.rich = true});
    // A published schedule does not tell the order of moves within one second.
    const auto has_no_gap = [&](const rail::Segment& segment) {
      const rail::SafetyTimes safety = segment.safety.value_or(line.timetable()->safety);
      return safety.meeting == 0 || safety.following == 0;
    };
    if (std::ranges::any_of(line.timetable()->segments, has_no_gap)) continue;
    std::vector<rail::Event> events(line.Between(2, 5));
    rail::Seconds clock = 8 * rail::kHour - line.Ticks(0, 5);
    const bool timed = line.OneIn(2);
    for (rail::Event& event : events) {
      event = line.NextEvent();
      event.time = timed ? std::optional(clock += line.Ticks(1, 4)) : std::nullopt;
    }
    events[line.Between(0, static_cast<int>(events.size()) - 2)].id = "mistake";
    Rescheduler mistaken(line.timetable(), {.method = rail::Method::kSearch});
    Rescheduler right(line.timetable(), {.method = rail::Method::kSearch});
    rail::Schedule before = mistaken.Solve();
    rail::Schedule wanted = right.Solve();
    for (const rail::Event& event : events) {
      mistaken.Apply(event);
      before = mistaken.Solve();
      if (!event.id.empty()) continue;
      right.Apply(event);
      wanted = right.Solve();
    }
    mistaken.Apply({.kind = rail::Withdrawal{}, .replaces = "mistake"});
    const rail::Schedule after = mistaken.Solve();
    ASSERT_EQ(after.now, wanted.now) << "seed " << seed;
    ASSERT_LE(after.summary.objective_value, wanted.summary.objective_value)
        << "seed " << seed << '\n'
        << Transcribe(after) << "but without it\n"
        << Transcribe(wanted);
    changed += after.summary.objective_value < before.summary.objective_value ? 1 : 0;
  }
  EXPECT_GT(changed, 0);
}

}  // namespace
}  // namespace meetpass::test
