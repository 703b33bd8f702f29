// Rules 1 to 8, as stories.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "solver/rescheduler.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/story.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/solver/support/transcript.h"

namespace meetpass {
namespace {

using rail::Figures;
using rail::kMinute;
using rail::Objective;
using test::Delay;
using test::Observed;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST_F(Story, ASoundTimetableIsItsOwnSchedule) {
  Open(TwoLoops());
  EXPECT_THAT(After({}),
              ElementsAre("8:15 a 10 B/1 3 b 10 C/1 3 c 10", "8:02 c 10 C/2 3 b 10 B/2 3 a 10"));
  EXPECT_EQ(summary().figures, Figures{});
  EXPECT_EQ(schedule().now, std::nullopt);
}

TEST_F(Story, ATrainWaitsAtTheMeetForOneThatIsALittleLate) {
  Open(TwoLoops());
  EXPECT_THAT(After({Delay(line(), "2", "c", 2 * kMinute)}),
              ElementsAre("8:15 a 10 B/1 5 b 10 C/1 3 c 10", "8:02 c 12 C/2 3 b 10 B/2 3 a 10"));
  EXPECT_EQ(summary().figures, (Figures{18 * kMinute, 4 * kMinute, 2, 9}));
  EXPECT_EQ(schedule().now, test::At("8:12"));
}

TEST_F(Story, TheMeetMovesToTheNextLoopWhenTheOpposingTrainIsVeryLate) {
  Open(TwoLoops());
  EXPECT_THAT(After({Delay(line(), "2", "c", 26 * kMinute)}),
              ElementsAre("8:15 a 10 B/1 3 b 10 C/1 3 c 10", "8:02 c 36 C/2 3 b 10 B/2 3 a 10"));
}

TEST_F(Story, DurationsAddUpButUntilIsAClockTime) {
  Open({.segments = "a B", .trains = {"1 8:00 a 10 B 1"}});
  EXPECT_THAT(After({test::Stall(line(), "1", "B", "8:20")}), ElementsAre("8:00 a 10 B 10"));
  EXPECT_THAT(After({Delay(line(), "1", "a", 2 * kMinute), Delay(line(), "1", "a", 3 * kMinute)}),
              ElementsAre("8:00 a 15 B 5"));
}

TEST_F(Story, AFollowerOvertakesOnAFreeTrackButNotOnOneForTheOtherDirection) {
  const std::vector<std::string_view> trains = {"1 8:00 a 5 B/1 1 c 5", "3 8:10 a 5 B/1 1 c 5"};
  Open({.segments = "a B:2 c", .trains = trains});
  EXPECT_THAT(After({Delay(line(), "1", "B", 30 * kMinute)}),
              ElementsAre("8:00 a 5 B/1 31 c 5", "8:10 a 5 B/2 1 c 5"));

  Open({.segments = "a B:oe c", .trains = trains});
  After({Delay(line(), "1", "B", 30 * kMinute)});
  EXPECT_EQ(schedule().trains[1]->tracks[1], 0);
  EXPECT_EQ(schedule().trains[1]->times.back(), test::At("8:47"));
}

TEST_F(Story, TrainsDoNotSwapPlacesEvenWithNoSafetyTime) {
  Open({.segments = "a b",
        .meeting = 0,
        .following = 0,
        .trains = {"1 8:00 a 5 b 4", "2 8:00 b 5 a 5"}});
  EXPECT_THAT(After({}), ElementsAre("8:00 a 5 b 4", "8:09 b 5 a 5"));
}

TEST_F(Story, TrainsCrossWithoutStoppingOnTracksChosenForThem) {
  Open({.segments = "a B:2 c",
        .meeting = 0,
        .following = 0,
        .trains = {"1 8:00 a 5 B 0 c 5", "2 8:00 c 5 B/1 0 a 5"}});
  EXPECT_THAT(After({}), ElementsAre("8:00 a 5 B/2 0 c 5", "8:00 c 5 B/1 0 a 5"));
}

test::TinyLine TwoDepartures() {
  return {.segments = "A:2 b", .trains = {"1 8:00 A/1 1 b 10", "3 8:11 A/2 1 b 10"}};
}

TEST_F(Story, TimelyNewsLetsTheSecondTrainGoFirst) {
  Open(TwoDepartures());
  EXPECT_THAT(After({Observed("8:05", Delay(line(), "1", "A", 30 * kMinute))}),
              ElementsAre("8:00 A/1 31 b 10", "8:11 A/2 1 b 10"));
}

TEST_F(Story, LateNewsFindsTheSecondTrainStillWaitingAndSendsItOffNow) {
  Open(TwoDepartures());
  EXPECT_THAT(After({Observed("8:15", Delay(line(), "1", "A", 30 * kMinute))}),
              ElementsAre("8:00 A/1 31 b 10", "8:11 A/2 4 b 10"));
}

TEST_F(Story, NewsThatComesTooLateChangesNoOrder) {
  Open(TwoDepartures());
  EXPECT_THAT(After({Observed("8:35", Delay(line(), "1", "A", 30 * kMinute))}),
              ElementsAre("8:00 A/1 31 b 10", "8:11 A/2 31 b 10"));
}

TEST_F(Story, WhatLiesBeyondTheHorizonIsNotCountedYetIsFreeOfConflicts) {
  Open(TwoDepartures(), {.horizon = 10 * kMinute});  // Until 8:11, when train 3 starts.
  const auto runs = After({Delay(line(), "1", "A", 10 * kMinute)});
  EXPECT_EQ(runs[0], "8:00 A/1 11 b 10");
  EXPECT_EQ(schedule().trains[1]->times[1], test::At("8:22"));
  EXPECT_EQ(summary().figures, (Figures{20 * kMinute, 10 * kMinute, 1, 2}));
}

TEST_F(Story, AMaxDelayThatCannotBeMetIsDoubledUntilItCan) {
  Open(TwoDepartures(), {.max_delay = 10 * kMinute});
  After({Delay(line(), "1", "A", 30 * kMinute)});
  EXPECT_EQ(summary().max_delay, 40 * kMinute);
  EXPECT_THAT(summary().warnings, testing::Contains(HasSubstr("max_delay")));
}

TEST_F(Story, AStoredScheduleThatBreaksARuleIsNotResumed) {
  Open(TwoDepartures());
  const test::Day day{.timetable = test::MakeTimetable(TwoDepartures())};
  test::Runs runs = test::RunsOf(line());
  runs[0] = test::MakeRun(line(), "8:00 A/1 5 b 10");
  EXPECT_THROW(rescheduler().Resume(test::Summarise(day, runs)), std::runtime_error);
}

// The shape of the paper's section 4.1.3: seven segments, five trains, and train 1 losing ten
// minutes in b5. The paper gives no times; here the even trains follow too closely for train 1 to
// slip between them once it has lost its path.
test::TinyLine ThreeLoopsAndAConvoy() {
  return {.segments = "b1 B2:2 b3 B4:2 b5 B6:2 b7",
          .trains = {"1 7:18 b1 5 B2/1 1 b3 5 B4/1 1 b5 5 B6/1 1 b7 5",
                     "3 6:00 b1 5 B2/1 1 b3 5 B4/1 1 b5 5 B6/1 1 b7 5",
                     "2 7:45 b7 5 B6/2 1 b5 5 B4/2 1 b3 5 B2/2 1 b1 5",
                     "4 7:58 b7 5 B6/2 1 b5 5 B4/2 1 b3 5 B2/2 1 b1 5",
                     "6 8:11 b7 5 B6/2 1 b5 5 B4/2 1 b3 5 B2/2 1 b1 5"}};
}

TEST_F(Story, CountingTrainsParksTheLateOneUnlessMaxDelayForbidsIt) {
  Open(ThreeLoopsAndAConvoy(), {.objective = Objective::kDelayedTrains});
  EXPECT_EQ(After({Delay(line(), "1", "b5", 10 * kMinute)})[0],
            "7:18 b1 5 B2/1 1 b3 5 B4/1 1 b5 15 B6/1 34 b7 5");
  EXPECT_EQ(summary().figures, (Figures{96 * kMinute, 43 * kMinute, 1, 3}));

  // Train 1 now leaves after train 2, and holds up train 4 by 3 minutes.
  Open(ThreeLoopsAndAConvoy(), {.objective = Objective::kDelayedTrains, .max_delay = 20 * kMinute});
  EXPECT_EQ(After({Delay(line(), "1", "b5", 10 * kMinute)})[0],
            "7:18 b1 5 B2/1 1 b3 5 B4/1 1 b5 15 B6/1 8 b7 5");
  EXPECT_EQ(summary().figures, (Figures{65 * kMinute, 20 * kMinute, 2, 10}));
  EXPECT_EQ(summary().max_delay, 20 * kMinute);
}

}  // namespace
}  // namespace meetpass
