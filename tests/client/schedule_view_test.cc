#include "client/views/schedule_view.h"

#include <gmock/gmock.h>

#include "client/views/train_run.h"
#include "solver/messages/schedule.h"
#include "solver/messages/timetable.h"
#include "tests/solver/messages/small_line.h"

namespace meetpass::client {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class ScheduleView : public testing::Test {
 protected:
  ScheduleView() {
    schedule_.set_territory("valley");
    schedule_.set_revision(3);
    schedule_.set_now("08:11:00");
  }

  // The times are in minutes after eight.
  void Add(rail::TrainIndex train, std::vector<rail::Seconds> times,
           const std::vector<rail::TrackIndex>& tracks) {
    for (rail::Seconds& time : times) time = 8 * rail::kHour + time * rail::kMinute;
    messages::FillTrain(timetable_, train, {.times = times, .tracks = tracks},
                        schedule_.add_trains());
  }

  // 110 loses 10 minutes on the line, and 107 waits 9 for it.
  void AddLateMeet() {
    Add(1, {13, 24, 34}, {0, 0});
    Add(0, {0, 1, 21, 22}, {0, 0, 1});
    schedule_.mutable_summary()->mutable_total_delay()->set_seconds((2 * 10 + 2 * 9) * 60);
  }

  rail::Timetable timetable_ = messages::ToTimetable(SmallLine());
  v1::Schedule schedule_;
};

TEST_F(ScheduleView, ListsWhereTrainsLoseTimeOrChangeTrackEarliestFirst) {
  AddLateMeet();
  const std::string text = FormatSchedule(timetable_, schedule_);
  EXPECT_THAT(text, StartsWith("valley, revision 3, now 08:11:00\n\nTotal delay        38m"));
  EXPECT_THAT(text, EndsWith(R"(
Train  Late  Enters    Segment    Change
110    10m   08:01:00  ab         loses 10m, leaves 08:21:00
             08:21:00  Città (b)  track 2 instead of 1
107    9m    08:13:00  Città (b)  track 1 instead of 2; waits 9m, leaves 08:24:00
)"));
  EXPECT_THAT(text, Not(HasSubstr("horizon")));
}

TEST_F(ScheduleView, SaysSoWhenNothingChanges) {
  Add(1, {13, 15, 25}, {1, 0});
  EXPECT_THAT(FormatSchedule(timetable_, schedule_), EndsWith("Every train runs as timetabled.\n"));
}

TEST_F(ScheduleView, ShowsALateStart) {
  Add(1, {18, 20, 30}, {1, 0});
  EXPECT_THAT(FormatSchedule(timetable_, schedule_), EndsWith("Città (b)  starts 5m late\n"));
}

TEST_F(ScheduleView, ExplainsFiguresThatStopAtTheHorizon) {
  AddLateMeet();
  schedule_.mutable_summary()->mutable_total_delay()->set_seconds(600);
  EXPECT_THAT(FormatSchedule(timetable_, schedule_),
              HasSubstr("The figures stop at the horizon; the whole day's total delay is 38m."));
}

TEST_F(ScheduleView, ShowsATrainInFull) {
  AddLateMeet();
  EXPECT_THAT(FormatTrains(timetable_, schedule_), EndsWith(R"(
Train 110: 10m late
Segment          Track  Enters    Leaves    Late  Change
Alberobello (a)  1      08:00:00  08:01:00  -
ab               1      08:01:00  08:21:00  10m   loses 10m, leaves 08:21:00
Città (b)        2      08:21:00  08:22:00  10m   track 2 instead of 1
)"));
}

TEST_F(ScheduleView, NamesInAnUpdateATrainThatIsBackOnTime) {
  EXPECT_THAT(FormatUpdate(timetable_, schedule_), EndsWith("No train changes.\n"));
  Add(1, {13, 15, 25}, {1, 0});
  EXPECT_THAT(FormatUpdate(timetable_, schedule_),
              EndsWith("107    -     08:13:00  Città (b)  runs as timetabled\n"));
}

TEST_F(ScheduleView, NoticesTheTimetableOfAnotherDay) {
  AddLateMeet();
  std::vector<rail::Timetable> others(4, timetable_);
  others[0].trains[0].id = "112";
  others[1].trains[0].movements.pop_back();
  others[2].segments[1].id = "ba";
  others[3].trains[0].movements.back().end += 60;
  for (const auto& other : others) EXPECT_THROW(FormatSchedule(other, schedule_), DayReplaced);
}

}  // namespace
}  // namespace meetpass::client
