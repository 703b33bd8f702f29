// What the dispatcher gets, as stories.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>

#include "solver/rail/input_error.h"
#include "tests/solver/support/story.h"

namespace meetpass {
namespace {

using rail::kMinute;
using test::Delay;
using test::Named;
using test::Observed;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

// Enough to move the meet from B to C.
rail::Event BigDelay(const rail::Timetable& line) {
  return Named("late", Observed("8:10", Delay(line, "2", "c", 20 * kMinute)));
}
constexpr const char* kOneAsTimetabled = "8:15 a 10 B/1 3 b 10 C/1 3 c 10";
constexpr const char* kOneHeldAtB = "8:15 a 10 B/1 23 b 10 C/1 3 c 10";

class Advice : public Story {
 protected:
  void ExpectRefusal(const rail::Event& event, const std::string& reason) {
    EXPECT_THAT([&] { rescheduler().Vet(event); },
                ThrowsMessage<rail::InputError>(HasSubstr(reason)));
  }
};

TEST_F(Advice, AHoldNamesTheTrainTheOldMeetAndTheCause) {
  Open(TwoLoops());
  After({BigDelay(line())});
  EXPECT_THAT(
      schedule().instructions,
      ElementsAre(rail::Instruction{.kind = rail::Instruction::Kind::kHold,
                                    .visit = {1, 1},
                                    .time = test::At("8:41"),
                                    .wait = 6 * kMinute,
                                    .reason = rail::Instruction::Reason::kMeet,
                                    .other = {{0, 2}},
                                    .timetabled_meet = 1,
                                    .cause_event = "late",
                                    .text = "Hold 2 at C until 08:41, to meet 1 (was at B)"}));
}

TEST_F(Advice, TheCauseIsTracedThroughOtherTrains) {
  Open({.segments = "a b", .trains = {"1 8:00 a 10 b 1", "3 8:11 a 10 b 1", "5 8:22 a 10 b 1"}});
  After({Named("root", Delay(line(), "1", "a", 2 * kMinute)),
         Named("other", Delay(line(), "1", "b", kMinute))});
  EXPECT_THAT(Instructions(), ElementsAre("Hold 3 outside a until 08:13, for 1 to clear a",
                                          "Hold 5 outside a until 08:24, for 3 to clear a"));
  EXPECT_EQ(schedule().instructions[1].cause_event, "root");
}

TEST_F(Advice, AnOvertakeComesWithItsTrackAndItsHold) {
  Open({.segments = "a B:2 b", .trains = {"1 8:00 a 5 B/1 1 b 30", "3*3 8:35 a 5 B/1 1 b 5"}});
  After({Delay(line(), "1", "a", 25 * kMinute)});
  EXPECT_THAT(
      Instructions(),
      ElementsAre("Put 3 on track 2 at B at 08:40, not on track 1, which 1 has",
                  "Let 3 overtake 1 at B at 08:40", "Hold 1 at B until 08:47, to let 3 pass"));
}

TEST_F(Advice, InstructionsThatAreCarriedOutAreDropped) {
  Open(TwoLoops());
  After({BigDelay(line())});
  After({test::Left(line(), "2", "C", "8:41")});
  EXPECT_THAT(Instructions(), IsEmpty());
}

TEST_F(Advice, APinnedMeetStaysUntilItIsLifted) {
  Open(TwoLoops());
  EXPECT_EQ(After({BigDelay(line()), Named("pin", test::PinMeet(line(), "1", "2", "B"))})[0],
            kOneHeldAtB);
  EXPECT_EQ(schedule().instructions.at(0).cause_event, "pin");
  EXPECT_EQ(After({test::Withdraw("pin")})[0], kOneAsTimetabled);
}

TEST_F(Advice, AnOverrideThatCannotBeMetNamesWhatIsInItsWay) {
  Open(TwoLoops());
  After({Named("in", test::Entered(line(), "2", "C", "8:12")),
         Named("seat", test::PinTrack(line(), "1", "B/1")),
         Named("order", test::PinOrder(line(), "2", "1", "b"))});
  ExpectRefusal(test::PinMeet(line(), "1", "2", "C"),
                "it clashes with event \"order\"; lift that first");
  ExpectRefusal(test::PinTrack(line(), "1", "B/2"), "it clashes with event \"seat\"");
  ExpectRefusal(test::PinOrder(line(), "1", "2", "c"), "2 entered c at 08:02 and left it at 08:12");
  ExpectRefusal(test::PinMeet(line(), "1", "2", "b"), "b has only one track");
  ExpectRefusal(test::Hold(line(), "2", "c", "8:20"), "2 has left c, by event \"in\"");
  ExpectRefusal(Observed("8:16", test::Hold(line(), "2", "C", "8:20")),
                "2 is presumed to have left C at 08:15");
  EXPECT_NO_THROW(rescheduler().Vet(Observed("8:15", test::Hold(line(), "2", "C", "8:20"))));
  EXPECT_NO_THROW(rescheduler().Vet(test::Revising("order", test::PinMeet(line(), "1", "2", "C"))));
}

TEST_F(Advice, AFactOutranksAPin) {
  Open(TwoLoops());
  After({Named("pin", test::PinOrder(line(), "1", "2", "b"))});
  After({test::Entered(line(), "2", "b", "8:15")});
  EXPECT_THAT(Alerts(),
              ElementsAre("The pin on 1 and 2 in b (event \"pin\") can no longer be met"));
}

TEST_F(Advice, AHoldThatIsRunThroughRaisesAnAlert) {
  Open(TwoLoops());
  After(
      {Named("h", test::Hold(line(), "2", "C", "8:40")), test::Entered(line(), "2", "b", "8:15")});
  EXPECT_THAT(Alerts(), ElementsAre("2 left C at 08:15, though held until 08:40 (event \"h\")"));
}

TEST_F(Advice, AMeetThatMovesForWantOfRoomIsBlamedOnTheTrainThatTookIt) {
  Open({.segments = "a B:2 b C:2 c",
        .trains = {"1 7:45 a 10 B/1 3 b 10", "3 8:15 a 10 B/1 3 b 10",
                   "2 8:02 c 10 C/2 3 b 10 B/2 3 a 10"}});
  After({Named("d", test::Stall(line(), "1", "B", "9:30"))});
  ASSERT_FALSE(schedule().instructions.empty());
  for (const auto& instruction : schedule().instructions)
    EXPECT_EQ(instruction.cause_event, "d") << instruction.text;
}

TEST_F(Advice, AClosedPlatformReleasesItsTrainFromTheCommitmentWindow) {
  Open(TwoLoops(), {.commitment_window = 60 * kMinute});
  After({Observed("8:05", test::Close(line(), "B/1", "8:10", "12:00"))});
  EXPECT_LT(summary().figures.final_delay, 60 * kMinute);
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("commitment window")));
}

TEST_F(Advice, OrdersInsideTheCommitmentWindowStay) {
  Open(TwoLoops(), {.commitment_window = 19 * kMinute});
  EXPECT_EQ(After({BigDelay(line())})[0], kOneHeldAtB);
  Open(TwoLoops(), {.commitment_window = 18 * kMinute});
  EXPECT_EQ(After({BigDelay(line())})[0], kOneAsTimetabled);
}

// Keeping the order costs train 1 20 minutes four times; moving the meet costs train 2 6 four
// times.
TEST_F(Advice, AnOrderChangesOnlyForTheMinimumGain) {
  Open(TwoLoops(), {.minimum_gain = 56 * kMinute});
  EXPECT_EQ(After({BigDelay(line())})[0], kOneAsTimetabled);
  Open(TwoLoops(), {.minimum_gain = 56 * kMinute + 1});
  EXPECT_EQ(After({BigDelay(line())}, /*proven=*/false)[0], kOneHeldAtB);
  EXPECT_EQ(summary().objective_value - summary().lower_bound, 56 * kMinute);
}

TEST_F(Advice, ABufferAbsorbsASecondDisturbance) {
  Open(TwoLoops(), {.buffer = 2 * kMinute});
  const std::string held = After({BigDelay(line())}, /*proven=*/false)[1];
  EXPECT_EQ(held, "8:02 c 30 C/2 11 b 10 B/2 3 a 10");
  EXPECT_EQ(After({Observed("8:20", Delay(line(), "1", "a", kMinute))}, /*proven=*/false)[1], held);
}

TEST_F(Advice, ABufferThatCostsTooMuchIsLeftOut) {
  Open(TwoLoops(), {.buffer = 2 * kMinute, .buffer_allowance = 6});
  EXPECT_EQ(After({BigDelay(line())})[1], "8:02 c 30 C/2 9 b 10 B/2 3 a 10");
}

TEST_F(Advice, EndingAVeryLateTrainIsProposedAndNotDone) {
  Open(TwoLoops(), {.cancel_threshold = 25 * kMinute});
  EXPECT_EQ(After({BigDelay(line())})[1], "8:02 c 30 C/2 9 b 10 B/2 3 a 10");
  ASSERT_EQ(schedule().proposals.size(), 1);
  const rail::Proposal proposal = schedule().proposals[0];
  EXPECT_EQ(proposal.cancellation, (rail::Cancellation{1, 2}));
  EXPECT_EQ(proposal.saved, (6 + 3 * 26) * kMinute);

  const rail::Seconds before = summary().figures.total_delay;
  After({{.kind = proposal.cancellation}});
  EXPECT_EQ(before - summary().figures.total_delay, proposal.saved);
  EXPECT_THAT(schedule().proposals, IsEmpty());
}

TEST_F(Advice, WithNoWorkerTheScheduleIsValidAndSaysWhyItIsNotProven) {
  setenv("MEETPASS_CBC_WORKER", "no-such-worker", 1);
  Open(TwoLoops(), {.method = rail::Method::kReference});
  EXPECT_EQ(After({BigDelay(line())}, /*proven=*/false)[0], kOneHeldAtB);
  unsetenv("MEETPASS_CBC_WORKER");
  EXPECT_THAT(summary().warnings,
              ElementsAre(HasSubstr("cannot start the CBC worker no-such-worker")));
}

TEST_F(Advice, TheYardsticksKeepTheOrderOrServeWhoComesFirst) {
  Open(TwoLoops(), {.method = rail::Method::kKeepOrder});
  EXPECT_EQ(After({BigDelay(line())}, /*proven=*/false)[0], kOneHeldAtB);
  Open(TwoLoops(), {.method = rail::Method::kFirstCome});
  EXPECT_EQ(After({BigDelay(line())}, /*proven=*/false)[0], kOneAsTimetabled);
}

}  // namespace
}  // namespace meetpass
