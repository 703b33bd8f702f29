// Mistakes that are taken back, and news that comes late, on the example line.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <vector>

#include "solver/rescheduler.h"
#include "tests/solver/support/day.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/support/cases.h"

namespace meetpass::test {
namespace {

using rail::kHour;
using rail::kMinute;
using testing::Contains;
using testing::Field;
using testing::Lt;

// That of 10 minutes for 110 in b11, alone.
constexpr rail::Seconds kFirstAlone = 7 * kHour + 22 * kMinute;

class ExampleLine : public testing::Test {
 protected:
  // With a solve after each.
  rail::Schedule After(const std::vector<rail::Event>& events,
                       const rail::Settings& settings = {}) {
    rescheduler_ = std::make_unique<Rescheduler>(timetable_, settings);
    rail::Schedule schedule = rescheduler_->Solve();
    for (const rail::Event& event : events) {
      rescheduler_->Apply(event);
      schedule = rescheduler_->Solve();
    }
    return schedule;
  }
  rail::Seconds DelayAfter(const std::vector<rail::Event>& events) {
    return After(events).summary.figures.total_delay;
  }

  const std::shared_ptr<const rail::Timetable> timetable_ = PapersLine().timetable;
  const rail::Timetable& line_ = *timetable_;
  const rail::Event first_ = Delay(line_, "110", "b11", 10 * kMinute);
  const rail::Event delay_ = Named("x", Delay(line_, "107", "b7", 20 * kMinute));
  const rail::Event closure_ = Named("x", Close(line_, "b9", "7:00", "8:30"));
  std::unique_ptr<Rescheduler> rescheduler_;
};

TEST_F(ExampleLine, TakesAMorningHoldAfterAnEveningDelayWhileNoEventHasATime) {
  const rail::Train& last = *std::ranges::max_element(
      line_.trains, {}, [](const rail::Train& train) { return train.movements.front().start; });
  const rail::Event evening = Delay(line_, last.id, "b7", 10 * kMinute);
  const rail::Event hold = Hold(line_, "110", "b11", "8:20");
  After({evening});
  EXPECT_NO_THROW(rescheduler_->Vet(hold));
  EXPECT_EQ(DelayAfter({evening, hold}), DelayAfter({hold, evening}));
}

TEST_F(ExampleLine, IsAsIfAWithdrawnEventHadNeverBeenSent) {
  const rail::Schedule alone = After({first_});
  EXPECT_EQ(alone.summary.figures.total_delay, kFirstAlone);
  for (const rail::Event& mistake : {delay_, closure_}) {
    const rail::Schedule undone = After({first_, mistake, Withdraw("x")});
    EXPECT_EQ(RunsOf(undone), RunsOf(alone));
    EXPECT_EQ(undone.instructions, alone.instructions);
  }
}

TEST_F(ExampleLine, IsAsIfARevisedEventHadBeenRightAtOnce) {
  const rail::Event right = Delay(line_, "107", "b7", 2 * kMinute);
  EXPECT_EQ(DelayAfter({first_, delay_, Revising("x", right)}), DelayAfter({first_, right}));
}

TEST_F(ExampleLine, ForgetsAMistakeOfHoursAgoButNotTheEventsSince) {
  const rail::Event later = Observed("8:10", first_);
  EXPECT_EQ(DelayAfter({Observed("6:30", closure_), later, Observed("13:00", Withdraw("x"))}),
            kFirstAlone);
}

TEST_F(ExampleLine, UndoesAMistakeFromBeforeARestart) {
  const std::vector<rail::Event> events = {Observed("6:30", closure_), Observed("8:10", first_)};
  const rail::Schedule stored = After(events);
  Rescheduler restarted(timetable_);
  for (const rail::Event& event : events) restarted.Apply(event);
  restarted.Resume(stored);
  restarted.Apply(Withdraw("x"));
  EXPECT_EQ(restarted.Solve().summary.figures.total_delay, kFirstAlone);
}

TEST_F(ExampleLine, KeepsATrainHeldForAsLongAsItsHoldStood) {
  const rail::Schedule lifted =
      After({Named("x", Observed("8:00", Hold(line_, "107", "b10", "9:00"))),
             Observed("8:30", Withdraw("x"))});
  const rail::Visit held = Hold(line_, "107", "b10", "9:00").as<rail::Hold>()->visit;
  EXPECT_GE(lifted.trains[held.train]->times[held.movement + 1], At("8:30"));
}

TEST_F(ExampleLine, SaysSoIfAnUndoChangesCommittedAdvice) {
  const rail::Schedule undone = After({Observed("6:30", closure_), Observed("8:20", Withdraw("x"))},
                                      {.commitment_window = 20 * kMinute});
  EXPECT_EQ(undone.summary.figures.total_delay, 0);
  EXPECT_THAT(undone.alerts,
              Contains(Field(&rail::Alert::kind, rail::Alert::Kind::kCommitmentBroken)));
}

TEST_F(ExampleLine, KeepsTheMorningsAdviceWhenAnEveningTrainIsDelayedWithNoTime) {
  const rail::Event closure = Close(line_, "b9", "7:00", "7:20");
  const rail::Schedule morning = After({closure});
  const rail::Schedule both = After({closure, Delay(line_, "142", "b7", 5 * kMinute)});
  EXPECT_EQ(both.now, At("7:00"));
  ASSERT_FALSE(morning.instructions.empty());
  EXPECT_THAT(both.instructions, testing::IsSupersetOf(morning.instructions));
}

TEST_F(ExampleLine, TakesAClosureThatIsReportedLateAsIfItHadBeenKnown) {
  const rail::Event closure = Close(line_, "b9", "7:00", "7:20");
  const rail::Schedule late = After({Observed("12:00", closure)});
  EXPECT_EQ(late.summary.figures.total_delay, DelayAfter({Observed("7:00", closure)}));
  EXPECT_THAT(late.summary.figures.total_delay, Lt(5 * kHour));
  EXPECT_THAT(late.instructions, testing::IsEmpty());
}

}  // namespace
}  // namespace meetpass::test
