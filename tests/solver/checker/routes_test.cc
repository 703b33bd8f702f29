// Junctions and diversions.

#include "solver/rail/routes.h"

#include <gmock/gmock.h>

#include "tests/solver/checker/desk.h"

namespace meetpass::checker {
namespace {

using rail::kMinute;
using testing::IsEmpty;

// Track 1 of B lies in J.
Desk Throat() {
  return Desk({.segments = "a B:2 b C y D",
               .trains = {"1 8:00 a 10 B/1 2 b 10", "3 8:05 C 10 y 2 D 1"},
               .junctions = {"J B/1 y"}});
}

TEST(CheckedJunctions, HoldOneTrainWithTheSafetyTimeAfterIt) {
  Desk desk = Throat();
  EXPECT_THAT(desk.Offer({"8:00 a 10 B/1 6 b 10"}), Breaks(5, "conflict in junction J"));
  EXPECT_THAT(desk.Offer({"8:00 a 10 B/1 5 b 10"}), Breaks(5, "the safety time for following"));
  EXPECT_THAT(desk.Offer({"8:00 a 10 B/1 4 b 10"}), IsEmpty());
  EXPECT_THAT(desk.Offer({"8:00 a 10 B/2 6 b 10"}), IsEmpty());
}

TEST(CheckedJunctions, CloseWithOneTrackOfSeveralButNotWithASegment) {
  Desk desk = Throat();
  desk.Apply(test::Close(desk.timetable(), "B", "8:13", "8:30"));
  EXPECT_THAT(desk.Offer(), IsEmpty());
  desk.Apply(test::Close(desk.timetable(), "B/1", "8:13", "8:30"));
  EXPECT_THAT(desk.Offer(), Breaks(10, "train 3"));
}

class CheckedRoutes : public testing::Test {
 protected:
  static constexpr const char* kDirect = "8:00 A 2 ab 10 B 2 bc 10 C 1";
  static constexpr const char* kRound = "8:00 A 2 ad 26 C 1";
  // Four minutes for each of ab, B, bc and C, and the cost of five.
  static constexpr rail::Figures kRoundFigures = {21 * kMinute, 9 * kMinute, 1, 4, 1, 5 * kMinute};

  void Apply(const rail::Event& event) {
    checker_.Apply(event);
    now_ = std::max(now_, event.time);
  }

  std::vector<Breach> Offer(rail::Route route, const char* run, rail::Figures figures = {}) {
    auto train = std::make_shared<rail::ScheduledTrain>(test::MakeRun(*line_, run));
    train->route = route;
    return checker_.Accept({.now = now_,
                            .trains = {train},
                            .summary = {.figures = figures, .objective_value = figures.total_delay},
                            .timetable = rail::OnRoutes(line_, std::vector{std::min(route, 1)})},
                           settings_);
  }

  std::shared_ptr<const rail::Timetable> line_ =
      test::MakeTimetable({.segments = "A ab B bc C ad",
                           .trains = {"1 8:00 A 2 ab 10 B 2 bc 10 C 1"},
                           .diversions = {"1 A C 5 ad 26"}});
  rail::Settings settings_;
  Checker checker_{line_};
  std::optional<rail::Seconds> now_;
};

TEST_F(CheckedRoutes, AreOfferedAndRunInFull) {
  EXPECT_THAT(Offer(2, kRound, kRoundFigures), Breaks(16, "not offered"));
  EXPECT_THAT(Offer(0, kRound, kRoundFigures), Breaks(1, "its 5 movements"));
  EXPECT_THAT(Offer(1, "8:00 A 2 ad 25 C 1", kRoundFigures), Breaks(3, "cannot end before 08:28"));
  EXPECT_THAT(Offer(1, kRound, kRoundFigures), IsEmpty());
}

TEST_F(CheckedRoutes, CountWhatIsBypassedAndTheCost) {
  EXPECT_THAT(Offer(1, kRound, {8 * kMinute, 4 * kMinute, 1, 2, 1, 0}),
              Breaks(8, "total delay 1260 s, final delay 540 s, 1 trains, 4 movements"));
}

TEST_F(CheckedRoutes, StayOnceTheForkIsPassed) {
  ASSERT_THAT(Offer(0, kDirect), IsEmpty());
  Apply(test::Observed("8:03", test::Close(*line_, "bc", "9:00", "10:00")));
  EXPECT_THAT(Offer(1, kRound, kRoundFigures),
              Breaks(16, "changes its route after A, which it has left"));
  EXPECT_THAT(Offer(0, kDirect), IsEmpty());
}

TEST_F(CheckedRoutes, PassWhereTheTrainIsReported) {
  ASSERT_THAT(Offer(0, kDirect), IsEmpty());
  Apply(test::Entered(*line_, "1", "ad", "8:02"));
  EXPECT_THAT(Offer(0, kDirect), Breaks(16, "where it is reported"));
  EXPECT_THAT(Offer(1, kRound, kRoundFigures), IsEmpty());
}

TEST_F(CheckedRoutes, StayInsideTheCommitmentWindow) {
  settings_.commitment_window = 10 * kMinute;
  ASSERT_THAT(Offer(0, kDirect), IsEmpty());
  Apply(test::Observed("7:55", test::Close(*line_, "bc", "9:00", "10:00")));
  EXPECT_THAT(Offer(1, kRound, kRoundFigures), Breaks(15, "but it was committed"));
}

TEST_F(CheckedRoutes, DoNotEvadeAPin) {
  Apply(test::PinTrack(*line_, "1", "B/1"));
  EXPECT_THAT(Offer(1, kRound, kRoundFigures), Breaks(14, "pinned off its route"));
}

}  // namespace
}  // namespace meetpass::checker
