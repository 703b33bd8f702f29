#include "client/reports/advice_view.h"

#include <gmock/gmock.h>

#include "solver/rail/clock_time.h"

namespace meetpass::client {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

void AddHold(v1::Schedule& schedule, const std::string& train, const std::string& until) {
  v1::Instruction& hold = *schedule.add_instructions();
  hold.set_kind(v1::INSTRUCTION_KIND_HOLD);
  hold.set_train(train);
  hold.set_time(until);
  hold.set_text("Hold " + train + " until " + until);
}

TEST(AdviceView, ListsTheNextInstructionsAndCountsTheRest) {
  v1::Schedule schedule;
  for (int hour = 1; hour <= 15; ++hour) {
    AddHold(schedule, "1", rail::FormatClockTime(hour * rail::kHour));
  }
  EXPECT_THAT(FormatInstructions(schedule, {.source = ViewOptions::Source::kFiles}),
              EndsWith("12:00:00  -     -\nAnd 3 more instructions from 13:00:00; see --all.\n"));
  EXPECT_THAT(FormatInstructions(schedule, {.all = true}), EndsWith("15:00:00  -     -\n"));
}

TEST(AdviceView, ListsALongHoldWhenItBegins) {
  v1::Schedule schedule;
  AddHold(schedule, "short", "09:00:00");
  AddHold(schedule, "long", "11:00:00");
  schedule.mutable_instructions(1)->mutable_wait()->set_seconds(3 * rail::kHour);
  EXPECT_THAT(FormatInstructions(schedule, {}),
              HasSubstr("Cause\n08:00:00  Hold long until 11:00"));
}

TEST(AdviceView, MarksInstructionsThatAreNewChangedOrGoneButNotThoseCarriedOut) {
  v1::Schedule before;
  AddHold(before, "done", "08:00:00");
  AddHold(before, "same", "08:20:00");
  AddHold(before, "longer", "08:30:00");
  AddHold(before, "dropped", "08:40:00");
  v1::Schedule after;
  after.set_now("08:10:00");
  AddHold(after, "same", "08:20:00");
  AddHold(after, "longer", "08:35:00");
  AddHold(after, "other", "08:50:00");
  EXPECT_EQ(FormatInstructionChanges(before, after, {}),
            R"(         From      Instruction                  Wait  Cause
changed  08:35:00  Hold longer until 08:35:00   -     -
gone     08:40:00  Hold dropped until 08:40:00  -     -
new      08:50:00  Hold other until 08:50:00    -     -
)");
  EXPECT_EQ(FormatInstructionChanges(after, after, {}), "");
}

TEST(AdviceView, RaisesAnAlertOnceAndSaysWhenItIsOver) {
  v1::Schedule before;
  before.add_alerts()->add_trains("107");
  before.mutable_alerts(0)->set_text("107 is 1m overdue");
  v1::Schedule after = before;
  after.mutable_alerts(0)->set_text("107 is 2m overdue");
  EXPECT_EQ(FormatAlertChanges({}, before), "!! ALERT: 107 is 1m overdue\n");
  EXPECT_EQ(FormatAlertChanges(before, after), "");
  EXPECT_EQ(FormatAlertChanges(after, {}), "Alert over: 107 is 2m overdue\n");
}

TEST(AdviceView, SaysHowToAcceptAProposal) {
  v1::Schedule schedule;
  schedule.add_proposals()->mutable_cancellation()->set_train("110");
  schedule.mutable_proposals(0)->set_text("Cancel 110");
  EXPECT_EQ(FormatProposals(schedule, {.server = {"--territory", "hill"}}),
            "Proposal: Cancel 110\n  To accept: meetpass report cancel 110 --territory hill\n");
  EXPECT_THAT(FormatProposals(schedule, {.source = ViewOptions::Source::kFiles}),
              HasSubstr(R"(add the event {"cancellation":{"train":"110"}})"));
  EXPECT_EQ(FormatProposalChanges(schedule, schedule, {}), "");
  EXPECT_EQ(FormatProposalChanges(schedule, {}, {}), "No longer proposed: Cancel 110\n");
}

}  // namespace
}  // namespace meetpass::client
