// Rules 10 to 15.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string_view>
#include <vector>

#include "tests/solver/checker/desk.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::checker {
namespace {

using rail::kMinute;
using ::testing::IsEmpty;
using Kind = rail::Alert::Kind;

TEST(AClosure, KeepsTrainsOffItsTrackToTheSecond) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Named("c", test::Close(desk.timetable(), "B/1", "8:13", "8:40")));
  EXPECT_THAT(desk.Offer(), Breaks(10, "train 3 is in B, track 1"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/2 1 bc 10"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 839s B/1 1 bc 10"}), Breaks(10, "train 3"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 14 B/1 1 bc 10"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"8:00 ab 10 B/1 181s bc 10", "", "8:26 ab 14 B/1 1 bc 10"}),
              Breaks(10, "train 1"));
  desk.Apply(test::Revising("c", test::Close(desk.timetable(), "B", "8:13", "8:40")));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/2 1 bc 10"}), Breaks(10, "track 2"));
  desk.Apply(test::Withdraw("c"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(AClosure, NeedsAnAlertWhileATrainIsCaughtInIt) {
  Desk desk = Meet();
  const rail::Alert alert{.kind = Kind::kClosedTrackOccupied, .trains = {2}};
  desk.Apply(test::Close(desk.timetable(), "ab", "8:30", "9:00"));
  EXPECT_THAT(desk.Offer({}, {alert}), Breaks(10, "train 3"));
  desk.Advance("8:27");
  EXPECT_THAT(desk.Offer({}, {alert}), IsEmpty());
  EXPECT_THAT(desk.Offer(), Breaks(10, "no alert"));
  desk.Advance("8:37");
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

TEST(ASpeedRestriction, SlowsATrainThatIsThereDuringItOnTopOfItsDisturbances) {
  Desk desk = Meet();
  ASSERT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Slow(desk.timetable(), "bc", "8:23", "8:40", 5 * kMinute));
  EXPECT_THAT(desk.Offer(), Breaks(11, "train 3 in bc"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 4 bc 10"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1 bc 15"}), IsEmpty());
  desk.Apply(test::Delay(desk.timetable(), "3", "bc", kMinute));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/1 1 bc 15"}), Breaks(11, "makes that 16m"));
}

TEST(ASpeedRestriction, MayGiveALeastTimeAndDoesNotBindAnEndThatHasHappened) {
  Desk desk = Meet();
  desk.Apply({.kind = rail::SpeedRestriction{.segment = 2,
                                             .from = test::At("8:30"),
                                             .until = test::At("9:00"),
                                             .least = 12 * kMinute}});
  desk.Advance("8:47");
  EXPECT_THAT(desk.Offer(), Breaks(11, "makes that 12m"));
  desk.Advance("8:48");
  EXPECT_THAT(desk.Offer(), IsEmpty());
}

Desk Shuttle() {
  return Desk({.segments = "ab B",
               .trains = {"1 8:00 ab 10 B 1", "2 8:20 B 1 ab 10"},
               .turnarounds = {"1 2 8"}});
}

TEST(ATurnaround, HoldsTheNextTrainUnlessItHasStarted) {
  Desk desk = Shuttle();
  EXPECT_THAT(desk.Offer({"8:00 ab 11 B 1"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"8:00 ab 12 B 1"}), Breaks(12, "is ready at 08:21:00"));
  desk.Apply(test::Entered(desk.timetable(), "2", "B", "8:20"));
  EXPECT_THAT(desk.Offer({"8:00 ab 12 B 1"}), IsEmpty());
}

TEST(ATurnaround, NeedsAnAlertWhileTheNextTrainWaitsForStockThatWillNotCome) {
  Desk desk = Shuttle();
  desk.Apply(test::Cancel(desk.timetable(), "1", "ab"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10"}), Breaks(12, "no alert"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10"}, {{.kind = Kind::kNoRollingStock, .trains = {0, 1}}}),
              IsEmpty());
  desk.Apply(test::Cancel(desk.timetable(), "2"));
  EXPECT_THAT(desk.Offer({"8:00 ab 10", "cancelled"}), IsEmpty());
}

TEST(AConnection, IsKeptUnlessDroppedGoneOrCancelled) {
  const auto late_feeder = [](const auto& news, std::string_view onward,
                              const std::vector<rail::Alert>& alerts = {}) {
    Desk desk({.segments = "ab B:2 bc",
               .trains = {"1 8:00 ab 10 B/1 1", "3 8:10 B/2 3 bc 10"},
               .connections = {"1 3 B 2 10"}});
    news(desk);
    return desk.Offer({"8:00 ab 12 B/1 1", onward}, alerts);
  };
  const auto none = [](Desk& /*desk*/) {};
  EXPECT_THAT(late_feeder(none, ""), Breaks(13, "need until 08:14:00"));
  EXPECT_THAT(late_feeder(none, "8:10 B/2 4 bc 10"), IsEmpty());
  EXPECT_THAT(late_feeder(none, "", {{.kind = Kind::kConnectionDropped, .trains = {0, 1}}}),
              IsEmpty());
  EXPECT_THAT(late_feeder([](Desk& desk) { desk.Advance("8:14"); }, ""), IsEmpty());
  const auto cut_short = [](Desk& desk) { desk.Apply(test::Cancel(desk.timetable(), "3", "B")); };
  EXPECT_THAT(late_feeder(cut_short, "8:10 B/2 3"), IsEmpty());
}

TEST(APin, OfAnOrderHoldsOrHasAnAlertOfItsOwn) {
  Desk desk({.segments = "A:2", .trains = {"1 8:00 A/1 5", "3 8:00 A/2 5"}});
  desk.Apply(test::Named("p", test::PinOrder(desk.timetable(), "3", "1", "A")));
  EXPECT_THAT(desk.Offer({"8:04:59 A/1 5"}), Breaks(14, "pinned order of trains 3 and 1 in A"));
  EXPECT_THAT(desk.Offer({"8:05 A/1 5"}), IsEmpty());
  EXPECT_THAT(desk.Offer({}, {{.kind = Kind::kOverrideNotMet, .trains = {1, 0}, .events = {"q"}}}),
              Breaks(14, "no alert"));
  EXPECT_THAT(desk.Offer({}, {{.kind = Kind::kOverrideNotMet, .trains = {1, 0}, .events = {"p"}}}),
              IsEmpty());
}

TEST(APin, OfAMeetBindsBothTrainsUntilBothHaveLeft) {
  Desk desk({.segments = "A:2", .trains = {"1 8:00 A/1 5", "2 8:00 A/2 5"}});
  desk.Apply(test::PinMeet(desk.timetable(), "1", "2", "A"));
  EXPECT_THAT(desk.Offer({"8:06 A/1 5"}), Breaks(14, "pinned meet"));
  EXPECT_THAT(desk.Offer({"", "8:06 A/2 5"}), Breaks(14, "pinned meet"));
  EXPECT_THAT(desk.Offer({"", "8:05 A/2 5"}), IsEmpty());
  desk.Apply(test::Entered(desk.timetable(), "2", "A", "8:06"));
  desk.Advance("8:10");
  EXPECT_THAT(desk.Offer({"", "8:06 A/2 5"}), Breaks(14, "pinned meet"));
  desk.Advance("8:12");
  EXPECT_THAT(desk.Offer({"", "8:06 A/2 5"}), IsEmpty());
}

TEST(APin, OfATrackHoldsUntilItIsLiftedOrMoot) {
  Desk desk = Meet();
  desk.Apply(test::Named("p", test::PinTrack(desk.timetable(), "3", "B/2")));
  EXPECT_THAT(desk.Offer(), Breaks(14, "pinned track of train 3 in B"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10 B/2 1 bc 10"}), IsEmpty());
  desk.Apply(test::Withdraw("p"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::PinTrack(desk.timetable(), "3", "B/2"));
  desk.Apply(test::Cancel(desk.timetable(), "3", "ab"));
  EXPECT_THAT(desk.Offer({"", "", "8:26 ab 10"}), IsEmpty());
}

// The timetable is published, and it is 8:00.
class ACommitment : public testing::Test {
 protected:
  void Commit(rail::Seconds window) {
    desk_.settings().commitment_window = window;
    ASSERT_THAT(desk_.Offer(), IsEmpty());
    desk_.Advance("8:00");
  }
  Desk& desk() { return desk_; }

 private:
  Desk desk_{{.segments = "A:2", .trains = {"1 8:00 A/1 5", "3 8:10 A/1 5"}}};
};

TEST_F(ACommitment, KeepsTracksAndOrdersUnlessAnAlertSaysOtherwise) {
  Commit(11 * kMinute);
  EXPECT_THAT(desk().Offer({"", "8:10 A/2 5"}), Breaks(15, "track 1 was committed"));
  EXPECT_THAT(desk().Offer({"8:16 A/1 5"}), Breaks(15, "train 3 goes before 1 in A"));
  EXPECT_THAT(desk().Offer({"8:16 A/1 5"}, {{.kind = Kind::kCommitmentBroken}}), IsEmpty());
}

TEST_F(ACommitment, EndsWithItsWindow) {
  Commit(10 * kMinute);
  EXPECT_THAT(desk().Offer({"8:16 A/1 5"}), IsEmpty());
  EXPECT_THAT(desk().Offer({"", "8:10 A/2 5"}), IsEmpty());
}

TEST_F(ACommitment, YieldsToPinsAndReports) {
  Commit(11 * kMinute);
  desk().Apply(test::PinOrder(desk().timetable(), "3", "1", "A"));
  EXPECT_THAT(desk().Offer({"8:16 A/1 5"}), IsEmpty());
  desk().Apply(test::Entered(desk().timetable(), "3", "A/2", "8:10"));
  EXPECT_THAT(desk().Offer({"8:16 A/1 5", "8:10 A/2 5"}), IsEmpty());
}

TEST_F(ACommitment, IsNotMadeByAnInterimSchedule) {
  desk().settings().commitment_window = 11 * kMinute;
  ASSERT_THAT(desk().Offer({"", "8:20 A/1 5"}), IsEmpty());
  desk().Advance("8:00");
  EXPECT_THAT(desk().Offer({"", "8:10 A/1 5"}), IsEmpty());
  EXPECT_THAT(desk().Offer({"", "8:10 A/2 5"}), IsEmpty());
  desk().Advance("8:00");
  EXPECT_THAT(desk().Offer({"", "8:10 A/1 5"}), Breaks(15, "track 2 was committed"));
}

}  // namespace
}  // namespace meetpass::checker
