#include <gmock/gmock.h>

#include <array>

#include "client/graph/labels.h"
#include "client/graph/marks.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::graph {
namespace {

using test::At;
using testing::DoubleNear;
using testing::ElementsAre;

class Traces : public testing::Test {
 protected:
  std::vector<Trace> Of(std::string_view text, rail::Direction direction = rail::Direction::kOdd) {
    const rail::Train train =
        test::Extra(*timetable_, "9 " + std::string(text)).as<rail::ExtraTrain>()->train;
    std::vector<Step> steps;
    steps.reserve(train.movements.size());
    for (const rail::Movement& movement : train.movements)
      steps.push_back({movement.segment, movement.track, movement.start, movement.end});
    return TraceTrain(frame_, steps, direction);
  }
  auto IsAt(std::string_view time, double y) const {
    return testing::FieldsAre(DoubleNear(frame_.X(At(time)), 0.01), DoubleNear(y, 0.01));
  }

  const std::shared_ptr<const rail::Timetable> timetable_ = test::MakeTimetable(
      {.segments = "A:2 a1 a2 B:2 bc C bx X",
       .trains = {"1 8:00 A 1 a1 10 a2 10 B 1 bc 10 C 1", "3 9:00 B 1 bx 10 X 1"}});
  const Axis axis_ = FindAxes(*timetable_).front();
  const Frame frame_{*timetable_, axis_, {At("8:00"), At("9:00")}};
  const Frame::Band first_block_ = frame_.BandAt(1);
};

TEST_F(Traces, RunFromTrackToTrackThroughTheBlocks) {
  const auto traces = Of("8:00 A/2 2 a1 10 a2 10 B/1 3");
  ASSERT_EQ(traces.size(), 1);
  EXPECT_THAT(traces[0].points,
              ElementsAre(IsAt("8:00", frame_.TrackY(0, 1)), IsAt("8:02", frame_.TrackY(0, 1)),
                          IsAt("8:12", first_block_.bottom), IsAt("8:22", frame_.TrackY(3, 0)),
                          IsAt("8:25", frame_.TrackY(3, 0))));
  EXPECT_LT(frame_.TrackY(0, 0), frame_.TrackY(0, 1));
  EXPECT_DOUBLE_EQ(frame_.BandAt(4).bottom - frame_.BandAt(4).top,
                   first_block_.bottom - first_block_.top);
}

TEST_F(Traces, TakeTheirWayFromTheirNeighboursOrElseFromTheirDirection) {
  EXPECT_THAT(Of("8:00 a1 10 A 1")[0].points.front(), IsAt("8:00", first_block_.bottom));
  EXPECT_THAT(Of("8:00 a1 10")[0].points.front(), IsAt("8:00", first_block_.top));
  EXPECT_THAT(Of("8:00 a1 10", rail::Direction::kEven)[0].points.front(),
              IsAt("8:00", first_block_.bottom));
}

TEST_F(Traces, TurnBackInTheMiddleOfAConnection) {
  EXPECT_THAT(Of("8:00 A 0 a1 10 ~A 0")[0].points[2], IsAt("8:05", first_block_.middle()));
}

TEST_F(Traces, BreakWhereTheTrainIsOnAnotherRoute) {
  const auto traces = Of("8:00 C 1 bc 10 B 1 bx 5 X 1 ~bx 5 ~B 1");
  ASSERT_EQ(traces.size(), 2);
  EXPECT_TRUE(!traces[0].joins && traces[0].leaves && !traces[0].ends);
  EXPECT_TRUE(traces[1].joins && !traces[1].leaves && traces[1].ends);
}

TEST_F(Traces, AreCutAtTheHours) {
  EXPECT_THAT(Of("7:30 a1 120")[0].points,
              ElementsAre(IsAt("8:00", std::lerp(first_block_.top, first_block_.bottom, 0.25)),
                          IsAt("9:00", std::lerp(first_block_.top, first_block_.bottom, 0.75))));
  EXPECT_THAT(Of("9:01 a1 10"), testing::IsEmpty());
}

TEST_F(Traces, AreLateFromTheFirstMovementThatLosesAMinuteToTheLast) {
  const std::array<Step, 4> steps = {
      {{.segment = 0, .start = At("8:00"), .end = At("8:02"), .delay = 59},
       {.segment = 1, .start = At("8:02"), .end = At("8:15"), .delay = 180},
       {.segment = 2, .start = At("8:15"), .end = At("8:23"), .delay = 60},
       {.segment = 3, .start = At("8:23"), .end = At("8:25")}}};
  const Trace trace = TraceTrain(frame_, steps, rail::Direction::kOdd).at(0);
  EXPECT_EQ(trace.delay, 180);
  EXPECT_EQ(trace.late_from, frame_.X(At("8:02")));
  EXPECT_EQ(trace.late_until, frame_.X(At("8:23")));
}

TEST(Labeller, NeverPutsOneTextOnAnother) {
  Labeller labeller(100, 40);
  const std::array<Point, 2> line = {{{45, 20}, {55, 20}}};
  const auto above = labeller.Place(line, 40, 8);
  const auto below = labeller.Place(line, 40, 8);
  ASSERT_EQ(above.size() + below.size(), 2);
  EXPECT_LT(above[0].at.y, 20);
  EXPECT_GT(below[0].at.y - 8, 20);
  EXPECT_THAT(labeller.Place(line, 40, 8), testing::IsEmpty());
}

}  // namespace
}  // namespace meetpass::graph
