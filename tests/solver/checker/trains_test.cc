// What a timetable can say of a train, and trains that are added, cancelled or stranded.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/solver/checker/desk.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::checker {
namespace {

using rail::kMinute;
using ::testing::IsEmpty;
using Kind = rail::Alert::Kind;

TEST(Trains, MakeUpTheirSlackUnlessDisturbed) {
  Desk desk({.segments = "ab", .trains = {"1 8:00 ab 10-2"}});
  EXPECT_THAT(desk.Offer({"8:05 ab 479s"}), Breaks(3, "before 08:13:00"));
  EXPECT_THAT(desk.Offer({"8:01 ab 8"}), Breaks(2, "earlier than the timetabled"));
  EXPECT_THAT(desk.Offer({"8:05 ab 8"}), IsEmpty());
  desk.Apply(test::Delay(desk.timetable(), "1", "ab", kMinute));
  EXPECT_THAT(desk.Offer({"8:05 ab 10"}), Breaks(3, "before 08:16:00"));
}

TEST(Trains, KeepToTheirAllowedTracks) {
  Desk desk({.segments = "A:3", .trains = {"1 8:00 A/1|13 5"}});
  EXPECT_THAT(desk.Offer({"8:00 A/2 5"}), Breaks(4, "not allowed on track 2"));
  EXPECT_THAT(desk.Offer({"8:00 A/3 5"}), IsEmpty());
}

TEST(Trains, RunTheOtherWayOnceReversedAndNeedNoSafetyTimeFromThemselves) {
  Desk desk({.segments = "ab:-o B", .trains = {"1 8:00 ab/1 5 B 0 ~ab/1 5", "3 8:13 ab/1 5"}});
  EXPECT_THAT(desk.Offer({"8:00 ab/2 5 B 0 ab/2 5"}), Breaks(4, "for the other direction"));
  EXPECT_THAT(desk.Offer({"8:00 ab/1 5 B 0 ab/1 6"}), Breaks(5, "for meeting is 3m"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(Trains, KeepASegmentsOwnSafetyTimes) {
  Desk desk({.segments = "ab@0,5 bc@0,0", .trains = {"1 8:00 ab 5 bc 10", "3 8:10 ab 5 bc 5"}});
  EXPECT_THAT(desk.Offer({"8:00 ab 6 bc 10", "8:10 ab 6 bc 5"}), Breaks(5, "following is 5m"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(Trains, CountByWeightInTheValueAndOnceInTheFigures) {
  Desk desk({.segments = "ab", .trains = {"1*3 8:00 ab 10"}});
  rail::Schedule schedule = desk.Draft({"8:00 ab 11"});
  ASSERT_EQ(schedule.summary.figures.total_delay, 60);
  schedule.summary.objective_value = 60;
  EXPECT_THAT(desk.Accept(schedule), Breaks(8, "the movements give 180"));
  schedule.summary.objective_value = schedule.summary.lower_bound = 180;
  schedule.summary.proved_by = rail::Method::kSearch;
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
}

TEST(Trains, RunNothingOnceCancelledAndAllOnceThatIsWithdrawn) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  EXPECT_THAT(desk.Offer({"cancelled"}), Breaks(1, "its 3 movements"));
  desk.Apply(test::Named("c", test::Cancel(desk.timetable(), "1")));
  EXPECT_THAT(desk.Offer(), Breaks(1, "train 1: it is cancelled"));
  EXPECT_THAT(desk.Offer({"cancelled", "8:00 bc 10 B/1 3 ab 10"}), IsEmpty());
  desk.Apply(test::Withdraw("c"));
  EXPECT_THAT(desk.Offer({"cancelled", "8:00 bc 10 B/1 3 ab 10"}), Breaks(1, "its 3 movements"));
  EXPECT_THAT(desk.Offer({"", "8:00 bc 10 B/1 3 ab 10"}), Breaks(5, "conflict in B"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(Trains, EndWhereTheyAreCutShortOrFurtherIfReportedThere) {
  Desk desk = Meet();
  desk.Apply(test::Cancel(desk.timetable(), "3", "ab"));
  desk.Apply(test::Cancel(desk.timetable(), "3", "B"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1"}), Breaks(1, "need 2 times"));
  const rail::Schedule schedule = desk.Draft({"", "", "8:26 ab 12"});
  ASSERT_EQ(schedule.summary.figures.final_delay, 2 * kMinute);
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
  desk.Apply(test::Entered(desk.timetable(), "3", "B", "8:38"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 12"}), Breaks(1, "need 3 times"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 12 B/1 1"}), IsEmpty());
}

TEST(Trains, ThatAreExtraAreInTheScheduleAndItsTimetable) {
  Desk desk = Meet();
  const rail::Schedule before = desk.Draft();
  ASSERT_THAT(desk.Accept(before), IsEmpty());
  desk.Apply(test::Extra(desk.timetable(), "5 8:30 ab 5"));
  EXPECT_THAT(desk.Accept(before), Breaks(1, "the timetable has 4"));
  EXPECT_THAT(desk.Offer(), Breaks(5, "trains 3 and 5"));
  rail::Schedule schedule = desk.Draft({"", "", "", "8:37 ab 5"});
  schedule.timetable = before.timetable;
  EXPECT_THAT(desk.Accept(schedule), Breaks(1, "the schedule's timetable"));
  EXPECT_THAT(desk.Offer({"", "", "", "8:37 ab 5"}), IsEmpty());
}

TEST(Trains, ThatAreExtraKeepTheirPlaceWhenRevisedOrWithdrawn) {
  Desk desk = Meet();
  desk.Apply(test::Named("x", test::Extra(desk.timetable(), "5 9:00 ab 5 B/1 1")));
  desk.Apply(test::Extra(desk.timetable(), "7 10:00 ab 5"));
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Revising("x", test::Extra(desk.timetable(), "5 9:30 bc 5")));
  EXPECT_THAT(desk.Offer({"", "", "", "9:00 bc 5"}), Breaks(2, "train 5 in bc"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Withdraw("x"));
  EXPECT_THAT(desk.Offer(), Breaks(1, "train 5: it is cancelled"));
  EXPECT_THAT(desk.Offer({"", "", "", "cancelled"}), IsEmpty());
}

TEST(Trains, ThatAreExtraAreNotPresumedToHaveRun) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Observed("9:10", test::Extra(desk.timetable(), "5 9:00 ab 5")));
  EXPECT_THAT(desk.Offer(), Breaks(6, "never published"));
  EXPECT_THAT(desk.Offer({"", "", "", "9:10 ab 5"}), IsEmpty());
}

TEST(Trains, AreStrandedWhereTheyStandAndWithAnAlert) {
  Desk desk({.segments = "a b c", .trains = {"1 8:00 a 5 b 5 c 5", "2 8:00 b 5 a 5"}});
  const rail::Alert alert{.kind = Kind::kDeadlock, .trains = {0, 1}};
  const Desk::Texts stuck = {"8:00 a 30 stranded", "8:00 b 30 stranded"};
  EXPECT_THAT(desk.Offer(stuck, {alert}), Breaks(1, "no train is reported"));
  desk.Apply(test::Entered(desk.timetable(), "1", "a", "8:00"));
  desk.Apply(test::Entered(desk.timetable(), "2", "b", "8:00"));
  EXPECT_THAT(desk.Offer(stuck, {{.kind = Kind::kDeadlock, .trains = {0}}}),
              Breaks(1, "train 2 is stranded, and no alert"));
  EXPECT_THAT(desk.Offer({"8:00 a 35 b 5 stranded", stuck[1]}, {alert}),
              Breaks(1, "a segment in which it is not"));
  EXPECT_THAT(desk.Offer(stuck, {alert}), IsEmpty());
  EXPECT_THAT(desk.Offer(stuck), Breaks(1, "no alert"));
  desk.Advance("8:31");
  EXPECT_THAT(desk.Offer(stuck, {alert}), Breaks(1, "a segment in which it is not"));
}

}  // namespace
}  // namespace meetpass::checker
