#include "solver/checker/timetable_conflicts.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/solver/support/brute_force.h"
#include "tests/solver/support/random_line.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::checker {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> ConflictsOf(const test::TinyLine& line) {
  return TimetableConflicts(*test::MakeTimetable(line));
}

TEST(TimetableConflicts, NameTheTrainsThePlaceAndTheTimes) {
  EXPECT_THAT(
      ConflictsOf({.segments = "ab", .trains = {"1 8:00 ab 10", "3 8:05 ab 10", "2 8:17 ab 10"}}),
      ElementsAre("trains 1 and 3 conflict in ab, track 1: 3 enters at 08:05:00, while 1 is there "
                  "from 08:00:00 to 08:10:00",
                  "trains 3 and 2 conflict in ab, track 1: 2 enters at 08:17:00, 2m after 3 leaves "
                  "at 08:15:00; the safety time for meeting is 3m"));
}

TEST(TimetableConflicts, IncludeSwaps) {
  EXPECT_THAT(
      ConflictsOf(
          {.segments = "a b", .meeting = 0, .trains = {"1 8:00 a 5 b 5", "2 8:00 b 5 a 5"}}),
      ElementsAre("trains 1, 2 would have to swap places at 08:05:00: 1 enters b, track 1; "
                  "2 enters a, track 1"));
}

TEST(TimetableConflicts, IncludeAnOpenTrackOnlyWhereNoneIsFree) {
  EXPECT_THAT(ConflictsOf({.segments = "A:2", .trains = {"1 8:00 A 10", "3 8:01 A/1 10"}}),
              IsEmpty());
  EXPECT_THAT(
      ConflictsOf({.segments = "A:2", .trains = {"1 8:00 A 10", "3 8:01 A/1 10", "5 8:02 A 10"}}),
      ElementsAre("train 5 finds no free track in A from 08:02:00 to 08:12:00; in its way: 3, 1"));
}

TEST(TimetableConflicts, LeaveATrackToTheTrainThatHasNoOther) {
  // Only track 1 is left for train 3, so train 1 has to take track 2.
  EXPECT_THAT(
      ConflictsOf({.segments = "A:2", .trains = {"1 8:00 A 10", "3 8:05 A 20", "5 8:20 A/2 10"}}),
      IsEmpty());
}

TEST(TimetableConflicts, RespectOneWayTracks) {
  EXPECT_THAT(ConflictsOf({.segments = "A:eo", .trains = {"1 8:00 A 10", "3 8:05 A 10"}}),
              ElementsAre(HasSubstr("trains 1 and 3 conflict in A, track 2")));
}

TEST(TimetableConflicts, RespectAllowedTracks) {
  EXPECT_THAT(ConflictsOf({.segments = "A:3", .trains = {"1 8:00 A|2 10", "3 8:05 A|23 10"}}),
              IsEmpty());
  EXPECT_THAT(ConflictsOf({.segments = "A:3", .trains = {"1 8:00 A|2 10", "3 8:05 A|2 10"}}),
              ElementsAre(HasSubstr("trains 1 and 3 conflict in A, track 2")));
  EXPECT_THAT(ConflictsOf({.segments = "A:3", .trains = {3, "1 8:00 A|23 10"}}),
              ElementsAre(HasSubstr("no free track")));
}

TEST(TimetableConflicts, TakeTheSegmentsSafetyTimeAndAReversedTrainsDirection) {
  EXPECT_THAT(
      ConflictsOf({.segments = "ab@5,1 B", .trains = {"1 8:00 ab 5 B 0 ~ab 5", "3 8:14 ab 5"}}),
      ElementsAre(HasSubstr("the safety time for meeting is 5m")));
}

TEST(TimetableConflicts, IncludeATurnaroundOrAConnectionThatIsTooTight) {
  test::TinyLine line{.segments = "A:3",
                      .trains = {"1 8:00 A 10", "2 8:15 A 1", "3 8:00 A 2"},
                      .turnarounds = {"1 2 5"},
                      .connections = {"1 3 A 2 10"}};
  EXPECT_THAT(ConflictsOf(line), IsEmpty());
  line.turnarounds = {"1 2 6"};
  line.connections = {"1 3 A 3 10"};
  EXPECT_THAT(ConflictsOf(line),
              ElementsAre("train 2 starts at 08:15:00, but its rolling stock ends train 1 at "
                          "08:10:00 and needs 6m to turn",
                          "train 3 leaves A at 08:02:00, but its connection from 1 arrives at "
                          "08:00:00 and needs 3m"));
}

TEST(TimetableConflicts, AreFoundInAStationTooLargeToTryEverySeating) {
  EXPECT_THAT(ConflictsOf({.segments = "A:64", .trains = {64, "1 8:00 A 10"}}), IsEmpty());
  EXPECT_THAT(ConflictsOf({.segments = "A:64", .trains = {65, "1 8:00 A 10"}}),
              ElementsAre(HasSubstr("no free track")));
}

TEST(TimetableConflicts, EndWithACountOfThoseNotListed) {
  const auto warnings = ConflictsOf({.segments = "ab", .trains = {25, "1 8:00 ab 10"}});
  ASSERT_EQ(warnings.size(), 201);
  EXPECT_EQ(warnings.back(), "and 100 more conflicts");  // Of 25 * 24 / 2 pairs.
}

TEST(TimetableConflicts, AreAbsentOnlyIfNoTrainNeedBeDelayed) {
  for (const int seed : test::Seeds(1000)) {
    const test::RandomLine line(seed, {.rich = seed % 2 == 1});
    auto timetable = std::make_shared<rail::Timetable>(*line.timetable());
    timetable->connections.clear();  // Brute force keeps only those that it is told to.
    // Which tracks avoid a swap is a question about the whole line, and is left to the solver.
    ++timetable->safety.meeting;
    ++timetable->safety.following;
    for (rail::Segment& segment : timetable->segments) {
      if (!segment.safety) continue;
      ++segment.safety->meeting;
      ++segment.safety->following;
    }
    for (rail::Train& train : timetable->trains) {
      for (rail::Movement& movement : train.movements) {
        movement.track = rail::kAnyTrack;
        movement.slack = 0;  // Or a late start would count for nothing.
      }
    }
    const test::Day day{.timetable = timetable};
    ASSERT_EQ(TimetableConflicts(*timetable).empty(),
              test::Count(day, test::BruteForce(day, {}).runs).total_delay == 0)
        << test::Transcribe(day);
  }
}

}  // namespace
}  // namespace meetpass::checker
