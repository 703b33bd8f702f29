// Position reports, the clock, and the past of a day that has them.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <string_view>

#include "tests/solver/checker/desk.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::checker {
namespace {

using rail::kMinute;
using ::testing::IsEmpty;

TEST(Reports, StandInTheScheduleAtTheirTimeAndOnTheirTrack) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Entered(desk.timetable(), "3", "B/2", "8:37"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/2 2 bc 10"}), Breaks(9, "done so at 08:37:00"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 11 B/1 1 bc 10"}), Breaks(9, "reported on track 2"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 11 B/2 1 bc 10"}), IsEmpty());
  desk.Apply(test::Left(desk.timetable(), "3", "bc", "8:50"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 11 B/2 1 bc 10"}), Breaks(9, "it leaves at 08:48:00"));
}

TEST(Reports, OfEnteringOutrankThoseOfLeavingAndThenTheLaterWins) {
  Desk desk = Meet();
  desk.Apply(test::Named("a", test::Entered(desk.timetable(), "3", "B", "8:39")));
  desk.Apply(test::Named("b", test::Entered(desk.timetable(), "3", "B", "8:38")));
  desk.Apply(test::Left(desk.timetable(), "3", "ab", "8:37"));
  EXPECT_THAT(desk.Offer(), Breaks(9, "done so at 08:38:00"));
  desk.Apply(
      test::Named("a2", test::Revising("a", test::Entered(desk.timetable(), "3", "B", "8:40"))));
  EXPECT_THAT(desk.Offer(), Breaks(9, "done so at 08:40:00"));
  desk.Apply(test::Withdraw("a2"));
  desk.Apply(test::Withdraw("b"));
  EXPECT_THAT(desk.Offer(), Breaks(9, "done so at 08:37:00"));
}

TEST(Reports, MayBeEarlyFastAndOnAForbiddenTrackButWhatIsToComeMayNot) {
  Desk desk = Meet();
  desk.Apply(test::Entered(desk.timetable(), "3", "B/3", "8:30"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 4 B/3 1 bc 16"}), Breaks(2, "train 3 in B"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 4 B/3 7 bc 10"}), IsEmpty());
  rail::Schedule schedule = desk.Draft({"", "", "8:26 ab 4 B/3 7 bc 10"});
  schedule.summary.figures.total_delay = -6 * kMinute;
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "the movements give total delay 0 s"));
}

TEST(Reports, NeverMakeTimeRunBackwards) {
  Desk desk = Meet();
  desk.Apply(test::Entered(desk.timetable(), "3", "B", "8:25"));
  rail::Schedule schedule = desk.Draft();
  schedule.trains[2] = std::make_shared<rail::ScheduledTrain>(rail::ScheduledTrain{
      .times = {test::At("8:26"), test::At("8:25"), test::At("8:37"), test::At("8:47")},
      .tracks = {0, 0, 0}});
  EXPECT_THAT(desk.Accept(schedule), Breaks(3, "train 3 in ab"));
}

Desk Queue() {
  return Desk({.segments = "ab", .trains = {"1 8:00 ab 30", "3 8:31 ab 2", "5 8:34 ab 2"}});
}

TEST(Reports, ExcuseTwoTrainsOnOneTrackOnlyWhileTheyStand) {
  Desk desk = Queue();
  desk.Apply(test::Named("r", test::Entered(desk.timetable(), "3", "ab", "8:32")));
  const Desk::Texts close = {"8:00 ab 32", "8:32 ab 2", "8:35 ab 2"};
  EXPECT_THAT(desk.Offer(close), IsEmpty());
  desk.Apply(test::Observed("8:33", test::Withdraw("r")));
  EXPECT_THAT(desk.Offer(close), Breaks(5, "trains 1 and 3"));
}

TEST(Reports, DoNotExcuseATrainThatHasYetToEnter) {
  Desk desk = Queue();
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:05"));
  desk.Apply(test::Left(desk.timetable(), "3", "ab", "8:07"));
  ASSERT_THAT(desk.Offer({"8:00 ab 40", "8:05 ab 2", "8:41 ab 2"}), IsEmpty());
  // Train 3, long gone, lies between the two in the track's order.
  EXPECT_THAT(desk.Offer({"8:00 ab 40", "8:05 ab 2", "8:39 ab 2"}), Breaks(5, "trains 1 and 5"));
}

TEST(Reports, ExcuseASwapThatHasHappened) {
  Desk desk(WithoutSafetyTimes("a b", {"1 8:00 a 5 b 5", "2 8:00 b 5 a 5"}));
  desk.Apply(test::Entered(desk.timetable(), "1", "a", "8:00"));
  EXPECT_THAT(desk.Offer(), Breaks(5, "swap"));
  desk.Apply(test::Entered(desk.timetable(), "1", "b", "8:05"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(Reports, LetAnEndThatHasHappenedPassMaxDelay) {
  Desk desk = Meet();
  desk.settings().max_delay = kMinute;
  desk.Apply(test::Left(desk.timetable(), "3", "bc", "9:00"));
  rail::Schedule schedule = desk.Draft({"", "", "8:26 ab 10 B/1 1 bc 23"});
  schedule.summary.max_delay = kMinute;
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
}

TEST(Now, IsTheLaterOfTheWallAndTheEventsAndGoesBackWithAWithdrawal) {
  Desk desk = Meet();
  const auto offer_at = [&](std::string_view now) {
    rail::Schedule schedule = desk.Draft();
    schedule.now = test::At(now);
    return desk.Accept(schedule);
  };
  desk.Advance("8:05");
  desk.Advance("8:04");
  EXPECT_THAT(offer_at("8:04"), Breaks(7, "the events give 08:05:00"));
  desk.Apply(test::Named("r", test::Entered(desk.timetable(), "1", "B", "8:10")));
  EXPECT_THAT(offer_at("8:10"), IsEmpty());
  desk.Apply(test::Withdraw("r"));
  EXPECT_THAT(offer_at("8:10"), Breaks(7, "the events give 08:05:00"));
}

TEST(Now, TakesItsExcusesWithItWhenItGoesBack) {
  Desk desk = Queue();
  desk.Apply(test::Entered(desk.timetable(), "1", "ab", "8:00"));
  desk.Apply(
      test::Named("p", test::Observed("8:32", test::PinTrack(desk.timetable(), "5", "ab/1"))));
  ASSERT_THAT(desk.Offer({"8:00 ab 31"}), IsEmpty());
  desk.Apply(test::Withdraw("p"));
  EXPECT_THAT(desk.Offer({"8:00 ab 31"}), Breaks(5, "trains 1 and 3"));
}

TEST(ThePast, GainsNoMoveSoonerThanPublishedUnlessItIsReported) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer({"", "", "8:40 ab 10 B/1 1 bc 10"}), IsEmpty());
  desk.Advance("8:30");
  EXPECT_THAT(desk.Offer(), Breaks(6, "was published for 08:40:00"));
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:26"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(ThePast, MayHaveATrainLeaveSoonerForOneThatIsReportedBehindIt) {
  Desk desk = Queue();
  desk.Apply(test::Entered(desk.timetable(), "1", "ab", "8:00"));
  ASSERT_THAT(desk.Offer({"8:00 ab 50", "8:51 ab 2", "8:54 ab 2"}), IsEmpty());
  desk.Advance("8:41");
  EXPECT_THAT(desk.Offer({"8:00 ab 40", "8:51 ab 2", "8:54 ab 2"}), Breaks(6, "train 1 leaves"));
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:40"));
  EXPECT_THAT(desk.Offer({"8:00 ab 40", "8:40 ab 2", "8:54 ab 2"}), IsEmpty());
}

TEST(ThePast, MayHaveATrainLeaveEarlyJustNow) {
  Desk desk({.segments = "ab", .trains = {"1 8:00 ab 30-20", "3 8:31 ab 2"}});
  desk.Apply(test::Entered(desk.timetable(), "1", "ab", "8:00"));
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:20"));
  EXPECT_THAT(desk.Offer({"8:00 ab 21", "8:20 ab 13"}), Breaks(2, "train 1"));
  EXPECT_THAT(desk.Offer({"8:00 ab 20", "8:20 ab 13"}), IsEmpty());
}

TEST(ThePast, StaysUntilThereIsNewsOfIt) {
  Desk desk = Meet();
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:26"));
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::PinTrack(desk.timetable(), "3", "B/1"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10 B/1 4 bc 10"}), Breaks(6, "it was published for 08:13:00"));
  EXPECT_THAT(desk.Offer({"", "8:00 bc 10 B/3 3 ab 10"}), Breaks(6, "it did so on track 2"));
  desk.Apply(test::Hold(desk.timetable(), "1", "B", "8:14"));
  EXPECT_THAT(desk.Offer(), Breaks(3, "before 08:14:00"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10 B/1 4 bc 10"}), IsEmpty());
}

TEST(ThePast, IsHeldAsTightlyWithReportsAndUnderTheWallClock) {
  for (const bool wall_clock : {false, true}) {
    Desk desk({.segments = "A:2 ab", .trains = {"1 8:00 A/1 1 ab 10", "3 8:11 A/2 1 ab 10"}});
    ASSERT_THAT(desk.Offer(), IsEmpty());
    if (wall_clock) desk.Advance("8:20");
    desk.Apply(test::Entered(desk.timetable(), "3", "A", "8:11"));
    desk.Apply(test::Entered(desk.timetable(), "1", "ab", "8:03"));
    desk.Apply(test::Observed("8:20", test::Hold(desk.timetable(), "3", "ab", "8:21")));
    // 1 leaves the line at 8:13, so 3 follows at 8:14.
    EXPECT_THAT(desk.Offer({"8:00 A/1 3 ab 11", "8:11 A/2 4 ab 10"}),
                Breaks(6, "train 1 leaves ab"));
    EXPECT_THAT(desk.Offer({"8:00 A/1 3 ab 10", "8:11 A/2 4 ab 10"}),
                Breaks(6, "train 3 enters ab"));
    EXPECT_THAT(desk.Offer({"8:00 A/1 3 ab 10", "8:11 A/2 3 ab 10"}), IsEmpty());
  }
}

TEST(AStoredSchedule, HoldsTheFactsNeedsNoAlertsAndThenHasAPast) {
  Desk desk = Meet();
  desk.Apply(test::Entered(desk.timetable(), "3", "ab", "8:27"));
  desk.Apply(test::PinTrack(desk.timetable(), "3", "B/2"));
  EXPECT_THAT(desk.Resume(), Breaks(9, "train 3 in ab"));
  EXPECT_THAT(desk.Resume({"8:00 ab 10 B/2 3 bc 10", "", "8:27 ab 10 B/1 1 bc 10"}),
              Breaks(5, "conflict in B"));
  ASSERT_THAT(desk.Resume({"", "", "8:27 ab 10 B/1 1 bc 10"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"8:00 ab 10 B/1 4 bc 10", "", "8:27 ab 10 B/2 1 bc 10"}),
              Breaks(6, "train 1 enters bc"));
}

}  // namespace
}  // namespace meetpass::checker
