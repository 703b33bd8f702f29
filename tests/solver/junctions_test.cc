#include <gmock/gmock.h>

#include "solver/checker/timetable_conflicts.h"
#include "tests/solver/support/story.h"

namespace meetpass::test {
namespace {

using rail::kMinute;
using rail::Method;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Two lines that cross in J: 1 is on it from 8:10 to 8:12, and 3 from 8:15 to 8:17.
TinyLine Crossing() {
  return {.segments = "A x B C y D",
          .trains = {"1 8:00 A 10 x 2 B 1", "3 8:05 C 10 y 2 D 1"},
          .junctions = {"J x y"}};
}

// Track 1 of B lies in J, which 3 crosses from 8:15 to 8:17.
TinyLine Throat() {
  return {.segments = "a B:2 b C y D",
          .trains = {"1 8:00 a 10 B/1 2 b 10", "3 8:05 C 10 y 2 D 1"},
          .junctions = {"J B/1 y"}};
}

class Junctions : public Story {};
class JunctionsByMethod : public Story, public testing::WithParamInterface<Method> {};

TEST_P(JunctionsByMethod, HoldOneTrainAtATime) {
  Open(Crossing(), {.method = GetParam()});
  // 1 is there from 8:14 to 8:16. To let 3 go first would cost it 4 minutes more, and not 2.
  EXPECT_THAT(After({Named("late", Observed("8:01", Delay(line(), "1", "A", 4 * kMinute)))},
                    GetParam() != Method::kKeepOrder && GetParam() != Method::kFirstCome),
              ElementsAre("8:00 A 14 x 2 B 1", "8:05 C 12 y 2 D 1"));
  EXPECT_THAT(Instructions(), ElementsAre("Hold 3 at C until 08:17, for 1 to clear J"));
  EXPECT_EQ(schedule().instructions[0].reason, rail::Instruction::Reason::kJunction);
  EXPECT_EQ(schedule().instructions[0].cause_event, "late");
}

INSTANTIATE_TEST_SUITE_P(All, JunctionsByMethod,
                         testing::Values(Method::kAuto, Method::kSearch, Method::kCbc,
                                         Method::kReference, Method::kKeepOrder,
                                         Method::kFirstCome));

TEST_F(Junctions, ChangeTheirOrderForATrainThatIsVeryLate) {
  Open(Crossing());
  EXPECT_THAT(After({Observed("8:01", Delay(line(), "1", "A", 7 * kMinute))}),
              ElementsAre("8:00 A 18 x 2 B 1", "8:05 C 10 y 2 D 1"));
}

TEST_F(Junctions, AreAvoidedOnAnotherTrack) {
  Open(Throat());
  EXPECT_THAT(After({Observed("8:01", Delay(line(), "1", "a", 5 * kMinute))}),
              ElementsAre("8:00 a 15 B/2 2 b 10", "8:05 C 10 y 2 D 1"));
  EXPECT_THAT(Instructions(),
              ElementsAre("Put 1 on track 2 at B at 08:15, not on track 1, while 3 has J"));
}

TEST_F(Junctions, AreHeldByATrainThatIsPinnedToTheirTrack) {
  Open(Throat());
  EXPECT_THAT(
      After({Observed("8:01", Delay(line(), "1", "a", 4 * kMinute)), PinTrack(line(), "1", "B/1")}),
      ElementsAre("8:00 a 14 B/1 2 b 10", "8:05 C 12 y 2 D 1"));
}

TEST_F(Junctions, StayOpenWhileOneOfTheirSegmentsIsClosed) {
  Open(Crossing());
  EXPECT_THAT(After({Close(line(), "x", "8:00", "8:30")}),
              ElementsAre("8:00 A 30 x 2 B 1", "8:05 C 10 y 2 D 1"));
}

TEST_F(Junctions, CloseWithATrackThatIsPickedOutOfItsSegment) {
  Open(Throat());
  EXPECT_THAT(After({Close(line(), "B/1", "8:00", "8:20")}),
              ElementsAre("8:00 a 10 B/2 2 b 10", "8:05 C 15 y 2 D 1"));
  EXPECT_THAT(Instructions(), testing::Contains("Hold 3 at C until 08:20, while J is closed"));
}

TEST_F(Junctions, KeepAPresumedTrainOutWhileAReportedOneIsIn) {
  Open(Crossing());
  EXPECT_THAT(After({Entered(line(), "1", "x", "8:16")}),
              ElementsAre("8:00 A 16 x 2 B 1", "8:05 C 14 y 2 D 1"));
}

TEST_F(Junctions, WarnOfTwoTrainsThatAreReportedInThem) {
  TinyLine opposed = Crossing();
  opposed.trains[1] = "2 8:05 C 10 y 2 D 1";
  Open(opposed);
  After({Entered(line(), "1", "x", "8:14"), Entered(line(), "2", "y", "8:15")});
  EXPECT_THAT(summary().warnings,
              ElementsAre("train 2 entered y at 08:15, while train 1 was in J"));
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST(TimetableConflicts, IncludeThoseInAJunction) {
  TinyLine line = Crossing();
  EXPECT_THAT(checker::TimetableConflicts(*MakeTimetable(line)), IsEmpty());
  line.trains[1] = "3 8:01 C 10 y 2 D 1";
  EXPECT_THAT(checker::TimetableConflicts(*MakeTimetable(line)),
              ElementsAre(HasSubstr("trains 1 and 3 conflict in junction J")));
}

}  // namespace
}  // namespace meetpass::test
