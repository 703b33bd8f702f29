#include "solver/messages/schedule.h"

#include <gmock/gmock.h>

#include "solver/messages/timetable.h"
#include "tests/solver/messages/small_line.h"

namespace meetpass::messages {
namespace {

constexpr rail::Seconds At8(rail::Seconds minutes) { return 8 * rail::kHour + minutes * 60; }

rail::ScheduledTrain Train107Held() {
  return {.times = {At8(13), At8(20), At8(30)}, .tracks = {0, 0}};
}

TEST(ScheduledTrainMessage, HasNamesClockTimesAndDelays) {
  v1::ScheduledTrain message;
  message.add_movements()->set_segment("left over");
  FillTrain(ToTimetable(SmallLine()), 1, Train107Held(), &message);
  EXPECT_EQ(ToJson(message),
            R"({"id":"107","movements":[)"
            R"({"segment":"b","track":"1","start":"08:13:00","end":"08:20:00","delay":"300s"},)"
            R"({"segment":"ab","track":"1","start":"08:20:00","end":"08:30:00","delay":"300s"}]})");
}

TEST(ScheduleMessage, HasTheTerritoryTheClockAndEveryTrain) {
  const rail::Timetable timetable = ToTimetable(SmallLine());
  rail::Schedule schedule;
  schedule.trains = {std::make_shared<rail::ScheduledTrain>(rail::ScheduledTrain{
                         .times = {At8(0), At8(1), At8(11), At8(12)}, .tracks = {0, 0, 1}}),
                     std::make_shared<rail::ScheduledTrain>(Train107Held())};
  EXPECT_EQ(ToMessage(timetable, schedule).now(), "");
  schedule.now = At8(5);
  const v1::Schedule message = ToMessage(timetable, schedule);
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
  summary.found_by = rail::Method::kSearch;
  summary.proved_by = rail::Method::kCbc;
  summary.max_delay = 7200;
  summary.warnings = {"mind the gap"};
  summary.solve_time = std::chrono::microseconds(1'000'250);
  EXPECT_EQ(ToJson(ToMessage(summary)),
            R"({"totalDelay":"600s","finalDelay":"300s","delayedTrains":1,"delayedMovements":2,)"
            R"("objective":"OBJECTIVE_FINAL_DELAY","quality":"QUALITY_OPTIMAL","lowerBound":300,)"
            R"("solveTime":"1.000250s","foundBy":"METHOD_SEARCH","provedBy":"METHOD_CBC",)"
            R"("warnings":["mind the gap"],"maxDelay":"7200s"})");
}

}  // namespace
}  // namespace meetpass::messages
