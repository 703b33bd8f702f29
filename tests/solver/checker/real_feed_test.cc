// The rules that hang on what an import writes.

#include <gmock/gmock.h>

#include "tests/solver/checker/desk.h"

namespace meetpass::checker {
namespace {

using rail::Basis;
using test::Entered;
using test::Left;
using testing::IsEmpty;
using Kind = rail::Alert::Kind;

// Trains 1 and 2 run one after the other through the halt B. Each stops there for a minute.
Desk Imported(bool tracks_assumed = true, rail::Seconds usual_delay = 0) {
  rail::Timetable timetable = *test::MakeTimetable(
      {.segments = "a B c", .trains = {"1 8:00 a 10 B 1 c 10", "2 8:30 c 10 B 1 a 10"}});
  timetable.reporting = {.rounding = rail::kMinute, .most_early = 20 * rail::kMinute};
  timetable.segments[1].tracks_assumed = tracks_assumed;
  timetable.trains[0].movements[0].may_end_early = true;
  timetable.trains[0].movements[2].usual_delay = usual_delay;
  return Desk(std::make_shared<const rail::Timetable>(std::move(timetable)));
}

template <typename Change>
rail::Schedule With(rail::Schedule schedule, int train, Change change) {
  auto run = std::make_shared<rail::ScheduledTrain>(*schedule.trains[train]);
  change(*run);
  schedule.trains[train] = std::move(run);
  return schedule;
}

TEST(RealFeed, AnEarlyTrainMayArriveEarlyButNotLeaveEarly) {
  Desk desk = Imported();
  desk.Apply(Entered(desk.timetable(), "1", "a", "7:50"));
  EXPECT_THAT(desk.Offer({"7:50 a 10 B 1 c 20"}), Breaks(2, "earlier than the timetabled"));
  EXPECT_THAT(desk.Offer({"7:50 a 10 B 11 c 10"}), IsEmpty());
}

TEST(RealFeed, ATrainWithNoReportKeepsItsUsualTimes) {
  Desk desk = Imported(true, 2 * rail::kMinute);
  EXPECT_THAT(desk.Offer(), Breaks(2, "train 1 in c"));
  EXPECT_THAT(desk.Offer({"8:00 a 10 B 1 c 12"}), IsEmpty());
}

TEST(RealFeed, RoundingDoesNotAddUpAlongTheWay) {
  Desk desk = Imported();
  desk.Apply(Entered(desk.timetable(), "1", "a", "8:05"));
  EXPECT_THAT(desk.Offer({"8:05 a 9 B 0 c 9"}), Breaks(3, "train 1 in c"));
  EXPECT_THAT(desk.Offer({"8:05 a 9 B 1 c 10"}), IsEmpty());
}

TEST(RealFeed, AReportThatIsSetAsideNeedsAnAlertAndSetsNoClock) {
  Desk desk = Imported();
  desk.Apply(Left(desk.timetable(), "2", "B", "7:00"));
  rail::Schedule schedule = desk.Draft();
  EXPECT_THAT(desk.Accept(schedule), testing::Contains(testing::Field(&Breach::rule, 7)));
  schedule.now.reset();
  EXPECT_THAT(desk.Accept(schedule), Breaks(17, "no alert says so"));
  schedule.alerts = {{Kind::kReportSetAside, {1}}};
  EXPECT_THAT(desk.Accept(schedule), IsEmpty());
}

TEST(RealFeed, AnUnknownTrackNeedsAssumedTracksAndAnAlert) {
  for (const bool assumed : {true, false}) {
    Desk desk = Imported(assumed);
    desk.Apply(Entered(desk.timetable(), "1", "a", "8:30"));
    desk.Apply(Entered(desk.timetable(), "2", "c", "8:30"));
    rail::Schedule schedule = desk.Draft({"8:30 a 10 B 3 c 10", "8:30 c 10 B 3 a 10"});
    EXPECT_THAT(desk.Accept(schedule), Breaks(5, "conflict in B"));
    schedule = With(schedule, 1, [](auto& run) { run.on_unknown_track = {1}; });
    EXPECT_THAT(desk.Accept(schedule),
                Breaks(18, assumed ? "no alert" : "no report calls for one"));
    schedule.alerts = {{Kind::kUnknownLoop, {1, 0}}};
    EXPECT_EQ(desk.Accept(schedule).empty(), assumed);
  }
}

TEST(RealFeed, APresumedMoveMayNotPassForAReportedOne) {
  Desk desk = Imported();
  desk.Apply(Entered(desk.timetable(), "1", "B", "8:10"));
  const auto marked = [&](Basis first) {
    return With(desk.Draft(), 0, [&](auto& run) { run.bases = {first, Basis::kReported}; });
  };
  EXPECT_THAT(desk.Accept(marked(Basis::kReported)), Breaks(19, "which is presumed"));
  EXPECT_THAT(desk.Accept(marked(Basis::kPresumed)), IsEmpty());
}

}  // namespace
}  // namespace meetpass::checker
