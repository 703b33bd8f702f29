#include "solver/checker/checker.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <string_view>
#include <vector>

#include "tests/solver/checker/desk.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::checker {
namespace {

using rail::kMinute;
using ::testing::IsEmpty;

TEST(Checker, RefusesAScheduleOfTheWrongShape) {
  Desk desk = Meet();
  rail::Schedule schedule = desk.Draft();
  schedule.trains[0] =
      std::make_shared<rail::ScheduledTrain>(test::MakeRun(desk.timetable(), "8:00 ab 10"));
  EXPECT_THAT(desk.Accept(schedule), Breaks(1, "train 1: its 3 movements need 4 times"));
  schedule.trains[0] = nullptr;
  EXPECT_THAT(desk.Accept(schedule), Breaks(1, "train 1"));
  schedule.trains.pop_back();
  EXPECT_THAT(desk.Accept(schedule), Breaks(1, "has 2 trains"));
}

TEST(Checker, RefusesAnEarlyStart) {
  EXPECT_THAT(Meet().Offer({"7:59:59 ab 601s B/1 3 bc 10"}), Breaks(2, "train 1 in ab"));
}

TEST(Checker, RefusesALateTrainThatHurries) {
  EXPECT_THAT(Meet().Offer({"", "", "8:27 ab 599s B/1 1 bc 10"}), Breaks(3, "train 3 in ab"));
}

TEST(Checker, AddsUpDisturbancesOnOneMovement) {
  Desk desk = Meet();
  desk.Apply(test::Delay(desk.timetable(), "3", "bc", 2 * kMinute));
  desk.Apply(test::Delay(desk.timetable(), "3", "bc", 3 * kMinute));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1 bc 14"}), Breaks(3, "before 08:52:00"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1 bc 15"}), IsEmpty());
}

TEST(Checker, HoldsATrainUntilTheLatestTimeGiven) {
  Desk desk = Meet();
  desk.Apply(test::Stall(desk.timetable(), "3", "B", "8:50"));
  desk.Apply(test::Stall(desk.timetable(), "3", "B", "8:40"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 13 bc 10"}), Breaks(3, "before 08:50:00"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 14 bc 10"}), IsEmpty());
}

TEST(Checker, NoticesADisturbedTrainThatWasLeftAsItWas) {
  Desk desk = Meet();
  rail::Schedule schedule = desk.Draft();
  ASSERT_THAT(desk.Accept(schedule), IsEmpty());
  desk.Apply(test::Delay(desk.timetable(), "3", "bc", kMinute));
  schedule.now = test::At("8:47");
  EXPECT_THAT(desk.Accept(schedule), Breaks(3, "train 3 in bc"));
}

TEST(Checker, RefusesNoTrackAndATrackOfTheOtherDirection) {
  EXPECT_THAT(Meet().Offer({"8:00 ab 10 B 3 bc 10"}), Breaks(4, "none of the 3 tracks"));
  EXPECT_THAT(Meet().Offer({"8:00 ab 10 B/3 3 bc 10"}), Breaks(4, "track 3 is for the other"));
  EXPECT_THAT(Meet().Offer({"", "8:00 bc 10 B/3 3 ab 10"}), IsEmpty());
}

TEST(Checker, RefusesTwoTrainsOnOneTrack) {
  EXPECT_THAT(Meet().Offer({"", "8:00 bc 10 B/1 3 ab 10"}),
              Breaks(5, "trains 1 and 2 conflict in B, track 1"));
}

TEST(Checker, KeepsEachSafetyTimeToTheSecond) {
  EXPECT_THAT(Meet().Offer({"", "8:00 bc 10 B/2 3 ab 601s"}), Breaks(5, "for meeting is 3m"));
  EXPECT_THAT(Meet().Offer({"8:00 ab 10 B/1 3 bc 23"}), IsEmpty());
  EXPECT_THAT(Meet().Offer({"8:00 ab 10 B/1 3 bc 1381s"}), Breaks(5, "for following is 1m"));
}

TEST(Checker, KeepsTheFollowingTimeAcrossAnOpposingTrain) {
  Desk desk({.segments = "ab",
             .meeting = 0,
             .following = 5 * kMinute,
             .trains = {"1 8:00 ab 1", "2 8:01 ab 1", "3 8:02 ab 1"}});
  EXPECT_THAT(desk.Offer(), Breaks(5, "trains 1 and 3"));
}

TEST(Checker, RefusesASwap) {
  EXPECT_THAT(Desk(WithoutSafetyTimes("a b", {"1 8:00 a 5 b 5", "2 8:00 b 5 a 5"})).Offer(),
              Breaks(5, "trains 1, 2 would have to swap places at 08:05:00"));
}

TEST(Checker, RefusesARotationOfThreeButNotAQueue) {
  EXPECT_THAT(
      Desk(WithoutSafetyTimes("a b c", {"1 8:00 a 5 b 5", "3 8:00 b 5 c 5", "5 8:00 c 5 a 5"}))
          .Offer(),
      Breaks(5, "trains 1, 3, 5"));
  EXPECT_THAT(
      Desk(WithoutSafetyTimes("a b c", {"1 8:00 a 5 b 5", "3 8:00 b 5 c 5", "5 8:00 c 5"})).Offer(),
      IsEmpty());
}

TEST(Checker, LetsTrainsCrossWithoutStoppingOnlyOnTwoTracks) {
  Desk desk(WithoutSafetyTimes("a B:2 c", {"1 8:00 a 5 B/1 0 c 5", "2 8:00 c 5 B/1 0 a 5"}));
  EXPECT_THAT(desk.Offer(), Breaks(5, "swap"));
  EXPECT_THAT(desk.Offer({"8:00 a 5 B/2 0 c 5"}), IsEmpty());
}

TEST(Checker, TakesZeroLengthStopsInWhicheverOrderWorks) {
  // Train 2 must pass through B first, for train 1 needs the track that it leaves.
  EXPECT_THAT(
      Desk(WithoutSafetyTimes("a:2 B c", {"1 8:00 a/1 5 B 0 c 5", "2 8:00 c 5 B 0 a/2 5"})).Offer(),
      IsEmpty());
}

TEST(Checker, KeepsWhatLiesStrictlyBeforeNow) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Observed("8:36", test::Delay(desk.timetable(), "3", "bc", kMinute)));
  EXPECT_THAT(desk.Offer({"", "", "8:27 ab 10 B/1 1 bc 11"}),
              Breaks(6,
                     "train 3 enters ab at 08:27:00, but nothing has held it up since it was "
                     "published for 08:26:00"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10 B/1 3 bc 11", "", "8:26 ab 10 B/1 1 bc 11"}),
              Breaks(6, "train 1 leaves bc"));
  EXPECT_THAT(desk.Offer({"", "8:00 bc 10 B/3 3 ab 10", "8:26 ab 10 B/1 1 bc 11"}),
              Breaks(6, "on track 3, but it did so on track 2"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 12 B/2 1 bc 11"}), IsEmpty());
}

TEST(Checker, MovesNothingIntoThePast) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer({"", "", "8:40 ab 10 B/1 1 bc 10"}), IsEmpty());
  desk.Apply(test::Observed("8:30", test::Delay(desk.timetable(), "3", "bc", kMinute)));
  EXPECT_THAT(desk.Offer({"", "", "8:29 ab 10 B/1 1 bc 11"}),
              Breaks(6, "was published for 08:40:00"));
  EXPECT_THAT(desk.Offer({"", "", "8:30 ab 10 B/1 1 bc 11"}), IsEmpty());
}

TEST(Checker, PushesLateNewsThroughThePublishedOrders) {
  Desk desk({.segments = "A:2 ab", .trains = {"1 8:00 A/1 1 ab 10", "3 8:11 A/2 1 ab 10"}});
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Observed("8:45", test::Delay(desk.timetable(), "1", "A", 30 * kMinute)));
  // Letting 3 go first would have been better, but the signalling kept it behind 1.
  EXPECT_THAT(desk.Offer({"8:00 A/1 31 ab 10"}), Breaks(6, "it was published behind train 1"));
  EXPECT_THAT(desk.Offer({"8:00 A/1 31 ab 10", "8:11 A/2 31 ab 10"}), IsEmpty());
}

TEST(Checker, AcceptsLateNewsPushedThroughEitherOfTwoSimultaneousStops) {
  const auto after_late_news = [](std::string_view second_run) {
    Desk desk(
        WithoutSafetyTimes("a:2 B c:2", {"1 8:00 a/1 5 B 0 c/1 5", "3 8:00 a/2 5 B 0 c/2 5"}));
    EXPECT_THAT(desk.Offer(), IsEmpty());
    desk.Apply(test::Observed("9:00", test::Delay(desk.timetable(), "1", "B", 2 * kMinute)));
    return desk.Offer({"8:00 a/1 5 B 2 c/1 5", second_run});
  };
  EXPECT_THAT(after_late_news("8:00 a/2 5 B 0 c/2 5"), IsEmpty());
  EXPECT_THAT(after_late_news("8:00 a/2 7 B 0 c/2 5"), IsEmpty());
  EXPECT_THAT(after_late_news("8:00 a/2 8 B 0 c/2 5"), Breaks(6, "train 3 enters B"));
}

TEST(Checker, ForgetsAScheduleThatItRefused) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  ASSERT_THAT(desk.Offer({"", "8:00 bc 10 B/1 3 ab 10"}), Breaks(5, "conflict in B"));
  desk.Apply(test::Delay(desk.timetable(), "3", "bc", kMinute));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1 bc 11"}), IsEmpty());
}

TEST(Checker, TakesNowFromTheLatestTimeOrElseTheEarliestDisturbedEnd) {
  Desk desk = Meet();
  const auto offer_at = [&](std::string_view now) {
    rail::Schedule schedule = desk.Draft();
    schedule.now = test::At(now);
    return desk.Accept(schedule);
  };
  EXPECT_THAT(offer_at("8:00"), Breaks(7, "the events give none"));
  desk.Apply(test::Stall(desk.timetable(), "1", "ab", "8:00"));
  desk.Apply(test::Stall(desk.timetable(), "3", "ab", "8:00"));
  EXPECT_THAT(offer_at("8:36"), Breaks(7, "the events give 08:10:00"));
  desk.Apply(test::Observed("8:05", test::Stall(desk.timetable(), "1", "ab", "8:00")));
  desk.Apply(test::Observed("8:01", test::Stall(desk.timetable(), "1", "ab", "8:00")));
  EXPECT_THAT(offer_at("8:10"), Breaks(7, "the events give 08:05:00"));
  EXPECT_THAT(offer_at("8:05"), IsEmpty());
}

TEST(Checker, CountsOnlyWhatStartsWithinTheHorizon) {
  Desk desk = Meet();
  desk.Apply(test::Delay(desk.timetable(), "3", "ab", kMinute));
  desk.settings().horizon = kMinute;  // Ends at 8:37, just as bc is timetabled to start.
  rail::Schedule schedule = desk.Draft({"", "", "8:26 ab 11 B/1 2 bc 20"});
  schedule.summary.figures = {15 * kMinute, 12 * kMinute, 1, 3};
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "the movements give total delay 180 s"));
  schedule.summary.figures = {3 * kMinute, 2 * kMinute, 1, 2};
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
}

TEST(Checker, HoldsTheLowerBoundToTheValue) {
  Desk desk = Meet();
  rail::Schedule schedule = desk.Draft({"", "", "8:26 ab 10 B/1 1 bc 11"});
  schedule.summary.lower_bound = 61;
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "above"));
  schedule.summary.lower_bound = 59;
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
  schedule.summary.proved_by = rail::Method::kSearch;
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "called proven"));
}

TEST(Checker, HoldsEveryEndStillToComeToMaxDelay) {
  Desk desk = Meet();
  desk.settings().max_delay = 5 * kMinute;
  desk.settings().horizon = kMinute;
  desk.Apply(test::Observed("8:30", test::Delay(desk.timetable(), "1", "bc", 6 * kMinute)));
  rail::Schedule schedule = desk.Draft({"8:00 ab 10 B/1 3 bc 16", "", "8:26 ab 10 B/1 1 bc 16"});
  schedule.summary.max_delay = 5 * kMinute;
  EXPECT_THAT(desk.Accept(schedule), testing::AllOf(testing::SizeIs(1),  //
                                                    Breaks(8, "train 3 is 6m late in bc")));
  schedule.summary.max_delay.reset();
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "states no limit"));
  schedule.summary.max_delay = 10 * kMinute;
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
}

}  // namespace
}  // namespace meetpass::checker
