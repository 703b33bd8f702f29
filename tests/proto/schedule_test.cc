#include "proto/translation/schedule.h"

#include <gmock/gmock.h>

#include "proto/translation/timetable.h"
#include "tests/proto/small_line.h"

namespace meetpass::translation {
namespace {

rail::ScheduledTrain Train107Held() {
  return {.times = {At8(13), At8(20), At8(30)}, .tracks = {0, 0}};
}

TEST(ScheduledTrainMessage, HasNamesClockTimesAndDelays) {
  v1::ScheduledTrain message;
  message.add_movements()->set_segment("left over");
  rail::ScheduledTrain held = Train107Held();
  held.bases = {rail::Basis::kPresumed, rail::Basis::kReported};
  FillTrain(ToTimetable(SmallLine()), 1, held, &message);
  EXPECT_EQ(text::ToJson(message),
            R"({"id":"107","movements":[)"
            R"({"segment":"b","track":"1","start":"08:13:00","end":"08:20:00","delay":"300s",)"
            R"("startBasis":"BASIS_PRESUMED","endBasis":"BASIS_REPORTED"},)"
            R"({"segment":"ab","track":"1","start":"08:20:00","end":"08:30:00","delay":"300s",)"
            R"("startBasis":"BASIS_REPORTED","endBasis":"BASIS_FORECAST"}]})");
}

TEST(ScheduledTrainMessage, SaysWhyATrainDoesNotRunToItsEnd) {
  const auto json = [](const rail::ScheduledTrain& train) {
    v1::ScheduledTrain message;
    FillTrain(ToTimetable(SmallLine()), 1, train, &message);
    return text::ToJson(message);
  };
  EXPECT_EQ(json({}), R"({"id":"107","status":"TRAIN_STATUS_CANCELLED"})");
  rail::ScheduledTrain early{.times = {At8(13), At8(14)}, .tracks = {0}};
  EXPECT_THAT(json(early), testing::EndsWith(R"(}],"status":"TRAIN_STATUS_CUT_SHORT"})"));
  early.stranded = true;
  EXPECT_THAT(json(early), testing::HasSubstr("TRAIN_STATUS_STRANDED"));
}

TEST(ScheduleMessage, GivesAdviceByName) {
  using rail::Instruction;
  rail::Schedule schedule;
  schedule.timetable = std::make_shared<rail::Timetable>(ToTimetable(SmallLine()));
  schedule.instructions = {
      {.visit = {1, 0},
       .time = At8(20),
       .wait = 300,
       .reason = Instruction::Reason::kMeet,
       .other = rail::Visit{0, 1},
       .timetabled_meet = 0,
       .cause_event = "e",
       .text = "Hold"},
      {.kind = Instruction::Kind::kChangeTrack, .visit = {0, 2}, .time = At8(11), .track = 1}};
  schedule.alerts = {{.kind = rail::Alert::Kind::kOverrideNotMet, .trains = {1}, .events = {"p"}}};
  schedule.proposals = {{.cancellation = {0, 2}, .delay = 60, .saved = 90, .saved_for_others = 30}};
  const v1::Schedule head = ToHead(schedule);
  EXPECT_EQ(text::ToJson(head.instructions(0)),
            R"({"kind":"INSTRUCTION_KIND_HOLD","train":"107","segment":"b","time":"08:20:00",)"
            R"("wait":"300s","reason":"HOLD_REASON_MEET","otherTrain":"110","timetabledMeet":"a",)"
            R"("causeEvent":"e","text":"Hold"})");
  EXPECT_EQ(text::ToJson(head.instructions(1)),
            R"({"kind":"INSTRUCTION_KIND_CHANGE_TRACK","train":"110","segment":"b",)"
            R"("time":"08:11:00","track":"2","timetabledTrack":"1"})");
  EXPECT_EQ(text::ToJson(head.alerts(0)),
            R"({"kind":"ALERT_KIND_OVERRIDE_NOT_MET","trains":["107"],"events":["p"]})");
  EXPECT_EQ(text::ToJson(head.proposals(0)),
            R"({"cancellation":{"train":"110","lastSegment":"ab"},"delay":"60s","saved":"90s",)"
            R"("savedForOthers":"30s"})");
}

TEST(ScheduleMessage, HasTheTerritoryTheClockAndEveryTrain) {
  rail::Schedule schedule;
  schedule.timetable = std::make_shared<rail::Timetable>(ToTimetable(SmallLine()));
  schedule.trains = {std::make_shared<rail::ScheduledTrain>(rail::ScheduledTrain{
                         .times = {At8(0), At8(1), At8(11), At8(12)}, .tracks = {0, 0, 1}}),
                     std::make_shared<rail::ScheduledTrain>(Train107Held())};
  EXPECT_EQ(ToMessage(schedule).now(), "");
  schedule.now = At8(5);
  const v1::Schedule message = ToMessage(schedule);
  EXPECT_EQ(message.territory(), "valley");
  EXPECT_EQ(message.now(), "08:05:00");
  ASSERT_EQ(message.trains_size(), 2);
  EXPECT_EQ(message.trains(0).movements(2).track(), "2");
  EXPECT_EQ(message.trains(1).id(), "107");
}

TEST(SummaryMessage, IsOptimalOnlyOnceProven) {
  rail::Summary summary;
  EXPECT_EQ(ToMessage(summary).quality(), v1::QUALITY_FEASIBLE);
  EXPECT_EQ(ToMessage(summary).proved_by(), v1::METHOD_UNSPECIFIED);
  EXPECT_FALSE(ToMessage(summary).has_max_delay());
  summary.proved_by = rail::Method::kCbc;
  EXPECT_EQ(ToMessage(summary).quality(), v1::QUALITY_OPTIMAL);
}

TEST(SummaryMessage, CarriesEveryFigure) {
  rail::Summary summary;
  summary.figures = {
      .total_delay = 600, .final_delay = 300, .delayed_trains = 1, .delayed_movements = 2};
  summary.objective = rail::Objective::kFinalDelay;
  summary.lower_bound = 300;
  summary.objective_value = 900;
  summary.reused = true;
  summary.found_by = rail::Method::kSearch;
  summary.proved_by = rail::Method::kCbc;
  summary.max_delay = 7200;
  summary.warnings = {"mind the gap"};
  summary.solve_time = std::chrono::microseconds(1'000'250);
  EXPECT_EQ(
      text::ToJson(ToMessage(summary)),
      R"({"totalDelay":"600s","finalDelay":"300s","delayedTrains":1,"delayedMovements":2,)"
      R"("objective":"OBJECTIVE_FINAL_DELAY","quality":"QUALITY_OPTIMAL","lowerBound":300,)"
      R"("solveTime":"1.000250s","foundBy":"METHOD_SEARCH","provedBy":"METHOD_CBC",)"
      R"("warnings":["mind the gap"],"maxDelay":"7200s","objectiveValue":900,"reused":true})");
}

}  // namespace
}  // namespace meetpass::translation
