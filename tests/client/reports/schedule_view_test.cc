#include "client/reports/schedule_view.h"

#include <gmock/gmock.h>

#include "client/reports/train_run.h"
#include "proto/translation/schedule.h"
#include "proto/translation/timetable.h"
#include "tests/proto/small_line.h"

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
    translation::FillTrain(timetable_, train, {.times = times, .tracks = tracks},
                           schedule_.add_trains());
  }

  // 110 loses 10 minutes on the line, and 107 waits 9 for it.
  void AddLateMeet() {
    Add(1, {13, 24, 34}, {0, 0});
    Add(0, {0, 1, 21, 22}, {0, 0, 1});
    schedule_.mutable_summary()->mutable_total_delay()->set_seconds((2 * 10 + 2 * 9) * 60);
  }

  // It has a timetable of its own, as on the server, and is `late` minutes late on the line.
  void AddExtra(const std::string& id, int late) {
    rail::Timetable with_extra = timetable_;
    rail::Train& train = with_extra.trains.emplace_back(timetable_.trains[1]);
    train.id = id;
    train.extra = true;
    const rail::Movement& first = train.movements.front();
    const rail::Seconds end = train.movements.back().end + late * rail::kMinute;
    translation::FillTrain(with_extra, 2,
                           {.times = {first.start, first.end, end}, .tracks = {1, 0}},
                           schedule_.add_trains());
  }

  rail::Timetable timetable_ = translation::ToTimetable(SmallLine());
  v1::Schedule schedule_;
};

TEST_F(ScheduleView, PutsAlertsFirstThenInstructionsThenTheLatestTrains) {
  AddLateMeet();
  schedule_.add_alerts()->set_text("107 has no\nrolling stock");
  v1::Instruction& hold = *schedule_.add_instructions();
  hold.set_time("08:24:00");
  hold.set_text("Hold 107 at Città until 08:24, to meet 110");
  hold.mutable_wait()->set_seconds(540);
  hold.set_cause_event("door");
  const std::string text = FormatSchedule(timetable_, schedule_);
  EXPECT_THAT(text, StartsWith(R"(valley, revision 3, now 08:11:00

!! ALERT: 107 has no\x0arolling stock

Total delay        38m)"));
  EXPECT_THAT(text, EndsWith(R"(
From      Instruction                                 Wait  Cause
08:15:00  Hold 107 at Città until 08:24, to meet 110  9m    door

Train  Worst delay  Final delay  Ends      Last segment
110    10m          10m          08:22:00  Città (b)
107    9m           9m           08:34:00  ab
)"));
  EXPECT_THAT(text, Not(HasSubstr("horizon")));
}

TEST_F(ScheduleView, LeavesOutTrainsThatHaveEndedUnlessAskedForAll) {
  AddLateMeet();
  schedule_.set_now("08:30:00");
  EXPECT_THAT(FormatSchedule(timetable_, schedule_),
              AllOf(Not(HasSubstr("\n110 ")),
                    EndsWith("Late or changed earlier: 1 train; see `meetpass show --all`.\n")));
  EXPECT_THAT(FormatSchedule(timetable_, schedule_, {.all = true}), HasSubstr("\n110 "));
}

TEST_F(ScheduleView, ListsOnlyTheLatestOfManyLateTrains) {
  for (rail::Seconds late = 1; late <= 20; ++late) {
    timetable_.trains.push_back(timetable_.trains[1]);
    timetable_.trains.back().id = "t" + std::to_string(late);
    Add(std::ssize(timetable_.trains) - 1, {13, 15, 25 + late}, {1, 0});
  }
  EXPECT_THAT(FormatSchedule(timetable_, schedule_),
              AllOf(HasSubstr("\nt9 "), Not(HasSubstr("\nt8 ")), HasSubstr("And 8 more trains")));
}

TEST_F(ScheduleView, NamesTrainsThatAreCancelledCutShortStrandedOrExtra) {
  Add(0, {}, {});
  Add(1, {13, 15}, {1});
  AddExtra("9", 4);
  EXPECT_THAT(FormatSchedule(timetable_, schedule_), EndsWith(R"(
9      4m           4m           08:29:00  ab            extra
110    -            -            -         -             cancelled
107    -            -            08:15:00  Città (b)     cut short
)"));
  EXPECT_THAT(FormatTrains(timetable_, schedule_),
              AllOf(HasSubstr("Train 110: cancelled\n"), HasSubstr("Train 107: cut short, "),
                    HasSubstr("Train 9: extra, 4m late"), EndsWith("4m    loses 4m\n")));
  schedule_.mutable_trains(1)->set_status(v1::TRAIN_STATUS_STRANDED);
  EXPECT_THAT(FormatSchedule(timetable_, schedule_), HasSubstr("STRANDED\n9 "));
}

TEST_F(ScheduleView, SaysSoWhenNothingChanges) {
  Add(1, {13, 15, 25}, {1, 0});
  EXPECT_THAT(FormatSchedule(timetable_, schedule_), EndsWith("Every train runs as timetabled.\n"));
}

TEST_F(ScheduleView, ShowsALateStartTimeMadeUpAndAnEarlyReport) {
  Add(0, {0, 1, 9, 12}, {0, 0, 0});
  Add(1, {18, 20, 27}, {1, 0});
  EXPECT_THAT(FormatTrains(timetable_, schedule_),
              AllOf(HasSubstr("08:09:00  -     leaves 2m early\n"), HasSubstr("starts 5m late\n"),
                    EndsWith("2m    makes up 3m\n")));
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
ab               1      08:01:00  08:21:00  10m   loses 10m
Città (b)        2      08:21:00  08:22:00  10m   track 2 instead of 1
)"));
}

TEST_F(ScheduleView, WatchNamesATrainThatIsBackOnTime) {
  AddLateMeet();
  WatchView view(timetable_, {});
  EXPECT_EQ(view.Start(schedule_), FormatSchedule(timetable_, schedule_));
  schedule_.clear_trains();
  Add(1, {13, 15, 25}, {1, 0});
  EXPECT_THAT(view.Follow(schedule_), EndsWith("107    -            -            08:25:00  ab\n"));
}

TEST_F(ScheduleView, WatchIsQuietUntilThereIsNews) {
  AddLateMeet();
  schedule_.mutable_summary()->add_warnings("too close");
  schedule_.mutable_summary()->set_solving(true);
  WatchView view(timetable_, {});
  view.Start(schedule_);
  schedule_.clear_trains();
  schedule_.set_revision(4);
  schedule_.set_now("08:12:00");
  EXPECT_EQ(view.Follow(schedule_), "");
  schedule_.mutable_summary()->set_solving(false);
  EXPECT_THAT(view.Follow(schedule_), EndsWith("late (not proven)\n"));
  EXPECT_EQ(view.Follow(schedule_), "");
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
