// What a CTC reports and what a timetable can say, as stories.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/rail/input_error.h"
#include "tests/solver/support/story.h"

namespace meetpass {
namespace {

using rail::kMinute;
using test::At;
using test::Delay;
using test::Entered;
using test::Left;
using test::Named;
using test::Observed;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

constexpr const char* kOneOnTime = "8:15 a 10 B/1 3 b 10 C/1 3 c 10";
constexpr const char* kTwoOnTime = "8:02 c 10 C/2 3 b 10 B/2 3 a 10";

TEST_F(Story, AReportThatChangesNothingCostsNoSolve) {
  Open(TwoLoops());
  After({});
  const rail::Schedule before = schedule();
  After({Entered(line(), "2", "C/2", "8:12")});
  EXPECT_TRUE(summary().reused);
  EXPECT_EQ(schedule().trains[0], before.trains[0]);
  EXPECT_EQ(schedule().trains[1]->times, before.trains[1]->times);
  EXPECT_EQ(schedule().now, At("8:12"));

  After({Left(line(), "2", "C", "8:16")});
  EXPECT_FALSE(summary().reused);
}

TEST_F(Story, AReportThatSetsTheClockBackReopensWhatWasPresumed) {
  Open({.segments = "a b", .trains = {"1 8:00 a 10", "3 8:11 a 5", "5 7:00 b 5"}});
  EXPECT_THAT(After({Delay(line(), "1", "a", rail::kHour)}),
              ElementsAre("8:00 a 70", "9:11 a 5", "7:00 b 5"));
  EXPECT_THAT(After({Entered(line(), "5", "b", "7:00")}),
              ElementsAre("8:17 a 70", "8:11 a 5", "7:00 b 5"));
}

TEST_F(Story, CbcOrdersATrainThatReversesAndOneThatFollowsItIn) {
  Open({.segments = "a B", .trains = {"1 8:00 a 2 B 0 ~a 2", "3 8:03 a 0 B 0"}},
       {.method = rail::Method::kCbc});
  EXPECT_THAT(After({}), ElementsAre("8:00 a 2 B 0 a 2", "8:07 a 0 B 0"));
}

TEST_F(Story, TheReferenceLetsNoTrainSlipInAheadOfOneThatIsReportedJustNow) {
  Open(
      {.segments = "a B", .meeting = 0, .following = 0, .trains = {"2 8:00 a 5 B 0", "3 8:05 B 2"}},
      {.method = rail::Method::kReference});
  EXPECT_THAT(After({Entered(line(), "3", "B", "8:05")}), ElementsAre("8:00 a 7 B 0", "8:05 B 2"));
}

TEST_F(Story, AReportOfATrackThatAnotherTrainHasYetToPassIsSolvedFor) {
  Open({.segments = "A b",
        .meeting = 0,
        .following = 0,
        .trains = {"2 8:00 b 3 A 0", "1 8:03 A 1 b 1"}});
  After({});
  const std::vector<std::string> runs = After({Entered(line(), "1", "A", "8:03")});
  EXPECT_FALSE(summary().reused);
  EXPECT_THAT(runs, ElementsAre("8:05 b 3 A 0", "8:03 A 1 b 1"));
  EXPECT_EQ(After({}), runs);
}

TEST_F(Story, AnEarlyTrainIsWhereItIsReportedAndThenKeepsItsTimes) {
  Open(TwoLoops());
  EXPECT_THAT(After({Entered(line(), "2", "C/1", "8:10")}),
              ElementsAre(kOneOnTime, "8:02 c 8 C/1 5 b 10 B/2 3 a 10"));
  EXPECT_EQ(summary().figures, rail::Figures{});
}

TEST_F(Story, ALateReportPullsBackWhatWasPresumed) {
  Open(TwoLoops());
  After({Entered(line(), "1", "b", "8:28")});
  // Train 2 was presumed through b, but it has only now left c, so the two meet in C.
  EXPECT_THAT(After({Entered(line(), "2", "C", "8:30")}),
              ElementsAre(kOneOnTime, "8:02 c 28 C/2 11 b 10 B/2 3 a 10"));
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST_F(Story, ReportsGiveTheSameDayInAnyOrder) {
  Open(TwoLoops());
  const std::vector<rail::Event> reports = {Entered(line(), "2", "C", "8:13"),
                                            Entered(line(), "2", "b", "8:17"),
                                            Entered(line(), "2", "B", "8:27")};
  const auto in_order = After(reports);
  Open(TwoLoops());
  After({reports[2]});
  After({reports[0]});
  EXPECT_EQ(After({reports[1]}), in_order);
}

TEST_F(Story, TrainsReportedTooCloseGetAWarning) {
  Open(TwoLoops());
  After({Left(line(), "2", "b", "8:25"), Entered(line(), "1", "b", "8:26")});
  EXPECT_THAT(
      summary().warnings,
      ElementsAre(
          "train 1 entered b at 08:26, 1m after train 2 left that track; the safety time is 3m"));
}

TEST_F(Story, ATrainCannotBeReportedGoingBackInTime) {
  Open(TwoLoops());
  After({Named("in", Entered(line(), "2", "b", "8:15"))});
  EXPECT_THAT([&] { rescheduler().Apply(Entered(line(), "2", "B", "8:14")); },
              ThrowsMessage<rail::InputError>(HasSubstr("by event \"in\", it entered b at 08:15")));
}

TEST_F(Story, ATrainWhoseReportIsLostIsPresumedOutOfTheWay) {
  Open(TwoLoops());
  After({Entered(line(), "2", "b", "8:12"), Entered(line(), "1", "b", "8:24")});
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(schedule().trains[1]->times[3], At("8:22"));
}

TEST_F(Story, ATrainIsNotPresumedGoneForOneThatPassedThroughInTheSameSecond) {
  const test::TinyLine together = {
      .segments = "A:2 a B:2",
      .following = 0,
      .trains = {"1 8:00 A/1 0 a 10 B/1 1", "3 8:00 A/1 0 a 10 B/2 1"}};
  for (const int waiting : {0, 1}) {
    Open(together);
    const std::string& gone = line().trains[1 - waiting].id;
    After({Entered(line(), line().trains[waiting].id, "A/1", "8:05"),
           Entered(line(), gone, "A/1", "8:05"), Entered(line(), gone, "a", "8:05")});
    EXPECT_THAT(schedule().trains[waiting]->times,
                ElementsAre(At("8:05"), At("8:15"), At("8:25"), At("8:26")));
  }
}

TEST_F(Story, TrainsHeadOnAreStrandedAndTheOthersWaitForTheTrack) {
  test::TinyLine three = TwoLoops();
  three.trains.emplace_back("4 8:40 c 10 C/1 3 b 10");
  Open(three);
  After({Entered(line(), "2", "b", "8:20"), Named("wrong", Entered(line(), "1", "b", "8:28"))});
  ASSERT_EQ(schedule().alerts.size(), 1);
  EXPECT_EQ(schedule().alerts[0].kind, rail::Alert::Kind::kDeadlock);
  EXPECT_THAT(schedule().alerts[0].trains, testing::UnorderedElementsAre(0, 1));
  EXPECT_TRUE(schedule().trains[0]->stranded);
  EXPECT_THAT(schedule().trains[2]->times,
              ElementsAre(At("8:40"), At("8:50"), At("9:03"), At("9:13")));

  After({Observed("8:29", test::Withdraw("wrong"))});
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(schedule().trains[0]->tracks.size(), 5);
}

TEST_F(Story, ADeadlockIsSeenBeforeTheTrainsAreFaceToFace) {
  Open({.segments = "A:2 a H b B:2",
        .trains = {"1 8:00 A/1 1 a 10 H 1 b 10 B/1 1", "2 8:20 B/2 5 b 10 H 1 a 10 A/2 1"}});
  After({Entered(line(), "1", "a", "8:20"), Entered(line(), "2", "b", "8:25")});
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("Deadlock: 1 in a and 2 in b block each other")));

  EXPECT_THAT(After({test::Cancel(line(), "2", "b")}),
              ElementsAre("8:00 A/1 20 a 10 H 8 b 10 B/1 1", "8:20 B/2 5 b 10"));
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST_F(Story, TheLineBehindADeadlockIsKeptFree) {
  Open({.segments = "A:2 a B b C:2",
        .trains = {"1 8:00 A/1 1 a 10 B 1 b 10 C/1 1", "2 8:24 C/2 1 b 10 B 1 a 10 A/2 1",
                   "3 8:30 A/1 1 a 10"}});
  EXPECT_EQ(
      After({Entered(line(), "2", "b", "8:25"), Named("in", Entered(line(), "1", "B", "8:26"))})[2],
      "8:30 A/1 30 a 10");
  EXPECT_THAT(Instructions(), ElementsAre("Hold 3 at A until 09:00, for 1 to clear B"));
  EXPECT_EQ(schedule().instructions[0].cause_event, "in");
}

TEST_F(Story, AGuessedTrackMakesNoDeadlock) {
  Open({.segments = "a B:2 b",
        .trains = {"1 8:00 a 5 B/1 30 b 5", "3 8:10 a 5 B/2 30 b 5", "2 8:50 b 5 B/1 3 a 5"}});
  After({Entered(line(), "1", "B", "8:05"), Entered(line(), "3", "B", "8:15"),
         Entered(line(), "2", "B", "8:20")});
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_THAT(
      summary().warnings,
      ElementsAre("train 2 entered B at 08:20, though no track there should have been free"));
}

TEST_F(Story, ReportsThatDisagreeGetAWarning) {
  Open(TwoLoops());
  After({Entered(line(), "2", "C", "8:12")});
  After({Left(line(), "2", "c", "8:12:20")});
  EXPECT_TRUE(summary().reused);
  After(
      {Named("odd", Left(line(), "2", "c", "8:05")), Named("cut", test::Cancel(line(), "2", "c"))});
  EXPECT_THAT(summary().warnings,
              ElementsAre(HasSubstr("event \"odd\" disagrees"),
                          HasSubstr("train 2 ends at C, since it is reported there")));
}

TEST_F(Story, ATrainWaitsOutAClosureOrTakesAnotherTrack) {
  Open(TwoLoops());
  EXPECT_THAT(After({Named("works", test::Close(line(), "b", "8:25", "8:40")),
                     test::Close(line(), "C/1", "8:00", "9:00")}),
              ElementsAre("8:15 a 10 B/1 15 b 10 C/2 3 c 10", kTwoOnTime));
  EXPECT_THAT(Instructions(),
              ElementsAre("Hold 1 at B until 08:40, while b is closed",
                          "Put 1 on track 2 at C at 08:50, not on track 1, which is closed"));
  EXPECT_EQ(schedule().instructions[0].cause_event, "works");
}

TEST_F(Story, ATrainCaughtByAClosureRunsOnWithAnAlert) {
  Open(TwoLoops());
  EXPECT_THAT(After({Observed("8:20", test::Close(line(), "b", "8:20", "8:27"))}),
              ElementsAre(kOneOnTime, kTwoOnTime));
  EXPECT_THAT(Alerts(), ElementsAre("2 is in b until 08:25, on a track that is closed from 08:20"));
  After({Entered(line(), "2", "B", "8:25")});
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST_F(Story, ATrainRunsSlowlyOrWaitsForTheRestrictionToEnd) {
  Open(TwoLoops());
  EXPECT_EQ(After({Named("r", test::Slow(line(), "b", "8:25", "8:40", 5 * kMinute))})[0],
            "8:15 a 10 B/1 3 b 15 C/1 3 c 10");
  EXPECT_EQ(After({test::Revising("r", test::Slow(line(), "b", "8:25", "8:30", 5 * kMinute))})[0],
            "8:15 a 10 B/1 5 b 10 C/1 3 c 10");
  EXPECT_EQ(After({test::Withdraw("r")})[0], kOneOnTime);
}

TEST_F(Story, CancellingALateTrainFreesTheOther) {
  Open(TwoLoops());
  After({Delay(line(), "2", "c", 4 * kMinute)});
  EXPECT_THAT(After({Named("cut", test::Cancel(line(), "2", "C"))}),
              ElementsAre(kOneOnTime, "8:02 c 14 C/2 3"));
  EXPECT_EQ(After({test::Withdraw("cut")})[1], "8:02 c 14 C/2 3 b 10 B/2 3 a 10");
}

TEST_F(Story, AnExtraTrainIsFittedIn) {
  Open(TwoLoops());
  EXPECT_THAT(After({Named("x", test::Extra(line(), "3 8:20 a 10 B/1 1"))}),
              ElementsAre(kOneOnTime, "8:02 c 10 C/2 3 b 10 B/2 14 a 10", "8:26 a 10 B/1 1"));
  EXPECT_EQ(schedule().instructions.at(0).cause_event, "x");
  After({test::Withdraw("x")});
  EXPECT_THAT(schedule().trains[2]->times, IsEmpty());
}

TEST_F(Story, UnderTheWallClockASilentTrainIsLate) {
  Open(TwoLoops());
  rescheduler().Advance(At("8:02"));
  After({Entered(line(), "2", "c", "8:02")});
  EXPECT_FALSE(rescheduler().Advance(At("8:12:10")));
  EXPECT_TRUE(rescheduler().Advance(At("8:13")));
  EXPECT_EQ(After({})[1], "8:02 c 11 C/2 3 b 10 B/2 3 a 10");
  EXPECT_THAT(Alerts(), ElementsAre("2 is taken to be late: there is no report of its leaving c"));

  EXPECT_THAT(After({Entered(line(), "2", "C", "8:12")}), ElementsAre(kOneOnTime, kTwoOnTime));
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST_F(Story, UnderTheWallClockAnOldReportShowsAtOnceThatTheNextIsOverdue) {
  Open({.segments = "a B b", .trains = {"1 8:00 a 10 B 5 b 10"}});
  rescheduler().Advance(At("8:18"));
  After({});
  After({Entered(line(), "1", "a", "8:00")});
  EXPECT_THAT(Alerts(), ElementsAre("1 is taken to be late: there is no report of its leaving a"));
  rescheduler().Advance(At("8:18:05"));
  EXPECT_NO_THROW(rescheduler().Vet(test::Hold(line(), "1", "a", "8:30")));
}

TEST_F(Story, UnderTheWallClockTrainsThatWereOverAtTheStartRan) {
  Open(TwoLoops());
  rescheduler().Advance(At("8:45"));
  EXPECT_THAT(After({}), ElementsAre("8:45 a 10 B/1 3 b 10 C/1 3 c 10", kTwoOnTime));
  // It turns out not to be over, so nothing is known of it.
  After({test::Stall(line(), "2", "a", "8:50")});
  EXPECT_GE(schedule().trains[1]->times[0], At("8:45"));
}

TEST_F(Story, ALateTrainUsesItsSlack) {
  Open({.segments = "a B b", .trains = {"1 8:00 a 10 B 3-2 b 10-2"}});
  EXPECT_THAT(After({Delay(line(), "1", "a", 3 * kMinute)}), ElementsAre("8:00 a 13 B 1 b 9"));
}

TEST_F(Story, TheHeavierTrainGoesFirst) {
  Open({.segments = "a", .trains = {"1 8:00 a 10", "2*5 8:05 a 10"}});
  EXPECT_THAT(After({}), ElementsAre("8:18 a 10", "8:05 a 10"));
  Open({.segments = "a", .trains = {"1 8:00 a 10", "2*2 8:05 a 10"}});
  EXPECT_THAT(After({}), ElementsAre("8:00 a 10", "8:13 a 10"));
  EXPECT_EQ(summary().objective_value, 2 * summary().figures.total_delay);
}

TEST_F(Story, ATrainWaitsForItsRollingStock) {
  Open({.segments = "a", .trains = {"1 8:00 a 10", "2 8:20 a 10"}, .turnarounds = {"1 2 8"}});
  EXPECT_EQ(After({Delay(line(), "1", "a", 5 * kMinute)})[1], "8:23 a 10");
  EXPECT_EQ(After({test::Cancel(line(), "1")})[1], "8:20 a 10");
}

TEST_F(Story, AConnectionIsHeldUpToItsLongestWaitAndThenDropped) {
  Open({.segments = "a B:2 b",
        .trains = {"1 8:00 a 10 B/1 1", "3 8:10 B/2 5 b 10"},
        .connections = {"1 3 B 3 5"}});
  EXPECT_EQ(After({Delay(line(), "1", "a", 7 * kMinute)})[1], "8:10 B/2 10 b 10");
  EXPECT_THAT(Instructions(), ElementsAre("Hold 3 at B until 08:20, for passengers from 1"));
  EXPECT_EQ(After({Delay(line(), "1", "a", 1)})[1], "8:10 B/2 5 b 10");
  EXPECT_THAT(Alerts(), ElementsAre("The connection from 1 to 3 at B is dropped: 1 arrives at "
                                    "08:17:01, and 3 leaves at 08:15"));
}

TEST_F(Story, AConnectionIsDroppedWhereAThirdTrainMakesItTooLate) {
  Open({.segments = "a B:3 b",
        .trains = {"1 8:20 a 10 B/1 1", "3 8:30 B/2 5 b 10", "2 8:07 a 10"},
        .connections = {"1 3 B 3 5"}});
  EXPECT_EQ(After({Delay(line(), "2", "a", 20 * kMinute)})[1], "8:30 B/2 5 b 10");
  EXPECT_EQ(schedule().alerts.at(0).kind, rail::Alert::Kind::kConnectionDropped);
}

}  // namespace
}  // namespace meetpass
