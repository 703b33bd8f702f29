// What a real feed says of an imported line. A - B - C - D - E has a loop at C only, where trains
// 11 and 12 meet at 7:15, and 13 and 14 an hour later. Meets need 2 minutes.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>

#include "proto/translation/lookup.h"
#include "solver/rescheduler.h"
#include "tests/client/import/railway/drafts.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {
namespace {

using rail::Basis;
using rail::kMinute;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

importing::Draft Moor() {
  return DraftOf({"11 A 7:00, B 7:07, C 7:15-7:17, D 7:24, E 7:32",
                  "12 E 7:00, D 7:07, C 7:15-7:17, B 7:24, A 7:32",
                  "13 A 8:00, B 8:07, C 8:15-8:17, D 8:24, E 8:32",
                  "14 E 8:00, D 8:07, C 8:15-8:17, B 8:24, A 8:32"});
}

class RealDay : public testing::Test {
 protected:
  RealDay() { Open(Moor()); }

  void Open(importing::Draft draft, const importing::ConversionOptions& options = {}) {
    line_ = importing::Convert(std::move(draft), options).timetable;
    rescheduler_ = std::make_unique<Rescheduler>(std::make_shared<const rail::Timetable>(line_));
    schedule_ = rescheduler_->Solve();
  }
  void OpenWithLine(const std::string& csv) {
    Open(Moor(), {.line_file = folder_.Write("line.csv", csv)});
  }

  void Send(const rail::Event& event) {
    rescheduler_->Apply(event);
    schedule_ = rescheduler_->Solve();
  }
  void Arrives(const char* train, const char* station, const char* time) {
    Send(Entered(line_, train, station, time));
  }
  void Leaves(const char* train, const char* station, const char* time) {
    Send(Left(line_, train, station, time));
  }
  // Moves the wall clock on, ten seconds at a time.
  void WaitUntil(const char* time) {
    for (wall_ = std::max(wall_, At("6:55")); wall_ <= At(time); wall_ += 10) {
      if (rescheduler_->Advance(wall_)) schedule_ = rescheduler_->Solve();
      worst_ = std::max(worst_, delay());
    }
  }

  const rail::ScheduledTrain& Run(const char* train) const {
    return *schedule_.trains[translation::FindTrain(line_, train)];
  }
  // "7:07-7:08".
  std::string Stay(const char* train, const char* station) const {
    const rail::MovementIndex i =
        Left(line_, train, station, "0:00").as<rail::Position>()->visit.movement;
    const auto clock = [&](int move) {
      const std::string text = rail::FormatClockTime(Run(train).times[move]).substr(1);
      return text.ends_with(":00") ? text.substr(0, 4) : text;
    };
    return clock(i) + '-' + clock(i + 1);
  }
  std::vector<std::string> Alerts() const {
    std::vector<std::string> texts;
    texts.reserve(schedule_.alerts.size());
    for (const rail::Alert& alert : schedule_.alerts) texts.push_back(alert.text);
    return texts;
  }
  rail::Seconds delay() const { return schedule_.summary.figures.total_delay; }

  ScratchFolder folder_;
  rail::Timetable line_;
  std::unique_ptr<Rescheduler> rescheduler_;
  rail::Schedule schedule_;
  rail::Seconds wall_ = 0;
  rail::Seconds worst_ = 0;  // The total delay, while waiting.
};

TEST_F(RealDay, ALateTrainMakesUpSixPercentOfItsRunsAndAMinuteOfItsMeet) {
  Send(Delay(line_, "11", "a", 4 * kMinute));
  // 25 s and 29 s on the way to C, and the same again beyond it.
  EXPECT_EQ(Stay("11", "c"), "7:18:06-7:19:06");
  EXPECT_EQ(Stay("11", "e"), "7:33:12-7:33:12");
}

TEST_F(RealDay, NoTrainMakesUpTimeIfTheUserSaysSo) {
  Open(Moor(), {.pace = {.slack_percent = 0, .least_dwell = rail::kHour}});
  Send(Delay(line_, "11", "a", 4 * kMinute));
  EXPECT_EQ(Stay("11", "e"), "7:36-7:36");
}

TEST_F(RealDay, HalfAMinuteIsMadeUpBeforeTheMeet) {
  Send(Delay(line_, "11", "a", 30));
  EXPECT_EQ(Stay("11", "c"), "7:15-7:17");
  EXPECT_THAT(schedule_.instructions, IsEmpty());
}

TEST_F(RealDay, AForecastFromReportsToTheMinuteIsToTheMinute) {
  Leaves("11", "a", "7:04");
  EXPECT_EQ(Stay("11", "c"), "7:18-7:19");
  Arrives("11", "b", "7:10:35");
  EXPECT_EQ(Stay("11", "c"), "7:18:06-7:19:06");
}

TEST_F(RealDay, AReportThatIsRoundedUpMakesNoTrainLate) {
  Open(DraftOf({"11 A 7:00, B, C 7:15-7:17, D 7:24", "12 D 7:08, C 7:15-7:17, B 7:24, A 7:30"}));
  ASSERT_EQ(Stay("11", "b"), "7:06:55-7:06:55");
  Leaves("11", "b", "7:07");
  EXPECT_EQ(Stay("11", "c"), "7:15-7:17");
}

TEST_F(RealDay, AnEarlyTrainKeepsItsPaceAndWaitsAtItsNextStop) {
  Leaves("11", "a", "6:40");
  EXPECT_EQ(Stay("11", "b"), "6:47-7:07");
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, AnEarlyTrainPassesEarlyWhereItDoesNotStop) {
  importing::Draft draft = Moor();
  draft.trips[0].calls[1].passes = true;
  Open(draft);
  Leaves("11", "a", "6:40");
  EXPECT_EQ(Stay("11", "b"), "6:47-6:47");
  EXPECT_EQ(Stay("11", "c"), "6:55-7:17");
}

TEST_F(RealDay, FreightRunsEarlyAsFarAsOtherTrainsLetIt) {
  importing::Draft draft = Moor();
  draft.trips[2].freight = true;
  Open(draft);
  Leaves("13", "a", "7:40");
  EXPECT_EQ(Stay("13", "b"), "7:47-7:47");
  EXPECT_EQ(Stay("13", "c"), "7:55-8:17");
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, AReportThatIsHoursEarlyMovesNeitherTheClockNorAnyTrain) {
  Leaves("11", "a", "7:00");
  Arrives("13", "d", "7:01");
  EXPECT_THAT(
      Alerts(),
      ElementsAre(
          "The report that 13 entered D at 07:01:00 is set aside: that would be 1h23m early"));
  EXPECT_EQ(schedule_.now, At("7:00"));
  EXPECT_EQ(Stay("13", "d"), "8:24-8:24");
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, AReportOutOfTheTrainsOrderIsSetAside) {
  Arrives("11", "c", "7:15");
  Leaves("11", "a", "7:20");
  EXPECT_THAT(
      Alerts(),
      ElementsAre(HasSubstr(
          "11 left A at 07:20:00 is set aside: by an earlier event, it entered C at 07:15:00")));
  EXPECT_EQ(schedule_.now, At("7:15"));
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, TwoReportsOutweighAWrongOneThatCameFirst) {
  Leaves("11", "a", "17:00");
  Arrives("11", "b", "7:07");
  EXPECT_EQ(schedule_.now, At("17:00"));
  Arrives("11", "c", "7:15");
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("11 left A at 17:00:00 is set aside")));
  EXPECT_EQ(schedule_.now, At("7:15"));
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, ReportsThatOnlyArriveOutOfOrderAllCount) {
  Arrives("11", "c", "7:15");
  Leaves("11", "a", "7:00");
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(Run("11").basis(1), Basis::kReported);
}

TEST_F(RealDay, EachMoveSaysWhatItRestsOn) {
  Leaves("11", "a", "7:00");
  Arrives("12", "c", "7:15");
  EXPECT_THAT(Run("11").bases,
              ElementsAre(Basis::kPresumed, Basis::kReported, Basis::kPresumed, Basis::kPresumed));
  EXPECT_EQ(Run("11").basis(4), Basis::kForecast);
  EXPECT_THAT(Run("13").bases, IsEmpty());
}

TEST_F(RealDay, TrainsThatBothLeftForAHaltCrossThere) {
  Leaves("11", "a", "7:16");
  Leaves("12", "c", "7:17");
  EXPECT_THAT(Alerts(),
              ElementsAre(HasSubstr("12 and 11 cross at B at 07:24, where no loop is known")));
  EXPECT_EQ(Stay("11", "b"), "7:23-7:26");
  EXPECT_EQ(Stay("12", "b"), "7:24-7:25");

  // B never reports, so the crossing is presumed.
  Arrives("12", "a", "7:33");
  EXPECT_EQ(Stay("11", "b"), "7:23-7:26");
}

TEST_F(RealDay, TheyAreInADeadlockIfTheLineFileSaysThatTheHaltHasOneTrack) {
  OpenWithLine("name,tracks\nA\nB,1\nC\nD\nE");
  Leaves("11", "a", "7:16");
  Leaves("12", "c", "7:17");
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("Deadlock: 11 in A - B and 12 in B - C")));

  // Unless both are then seen there.
  Arrives("11", "b", "7:23");
  Arrives("12", "b", "7:24");
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("The line file may be wrong")));
}

TEST_F(RealDay, ATrainThatCanHaveReachedTheLoopHasDoneSoWhenAnotherLeavesIt) {
  OpenWithLine("name,tracks\nA\nB,1\nC\nD\nE");
  Leaves("11", "a", "7:05");
  ASSERT_EQ(Stay("11", "c"), "7:19-7:20");
  // Neither its passing B nor its arrival is reported.
  Leaves("12", "c", "7:18");
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(Stay("11", "c"), "7:19-7:20");
  Arrives("12", "a", "7:33");
  EXPECT_THAT(Alerts(), IsEmpty());
}

TEST_F(RealDay, ATrainThatWasAboutToArriveIsNotTakenBackWhenAnotherLeavesTowardsIt) {
  Leaves("12", "e", "7:00");
  Leaves("13", "a", "7:31");
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(Stay("12", "c"), "7:15-7:17");
}

TEST_F(RealDay, NoCrossingIsAssumedWhileATrainMayStillBeAtTheLoop) {
  Arrives("12", "c", "7:15");
  Leaves("11", "a", "7:20");
  EXPECT_THAT(Alerts(), IsEmpty());
  EXPECT_EQ(Stay("12", "c"), "7:15-7:36");
}

TEST_F(RealDay, HaltsThatNeverReportMakeNoTrainLateUnderTheWallClock) {
  for (const std::string hour : {"7", "8"}) {
    const char* const down = hour == "7" ? "11" : "13";
    const char* const up = hour == "7" ? "12" : "14";
    // Each report takes a minute and a half to arrive.
    WaitUntil((hour + ":01:30").c_str());
    Leaves(down, "a", (hour + ":00").c_str());
    Leaves(up, "e", (hour + ":00").c_str());
    WaitUntil((hour + ":16:30").c_str());
    Arrives(down, "c", (hour + ":15").c_str());
    Arrives(up, "c", (hour + ":15").c_str());
  }
  WaitUntil("9:00");
  EXPECT_EQ(worst_, 0);
}

TEST_F(RealDay, ATrainIsOverdueWhereOthersWereReportedUntilItsSlowReportComes) {
  WaitUntil("7:00");
  Leaves("11", "a", "7:00");
  WaitUntil("8:12");
  EXPECT_THAT(Alerts(), ElementsAre("13 is taken to be late: there is no report of its leaving A"));
  EXPECT_GT(delay(), 0);
  Leaves("13", "a", "8:00");
  EXPECT_EQ(delay(), 0);
}

TEST_F(RealDay, TheLineFileMaySayWhichStationsReport) {
  OpenWithLine("name,reports\nA,none\nB,none\nC,departures\nD\nE");
  WaitUntil("7:19");
  EXPECT_EQ(worst_, 0);
  WaitUntil("7:20");
  EXPECT_THAT(Alerts(), testing::Contains(HasSubstr("no report of its leaving C")));
}

TEST_F(RealDay, AMeetMovesOnlyForAGainWorthTheBother) {
  const std::string line = folder_.Write("line.csv", "name,tracks\nA\nB,2\nC\nD\nE");
  const auto meet_after = [&](int minutes, rail::Seconds threshold) {
    Open(Moor(), {.line_file = line, .reordering_threshold = threshold});
    Send(Delay(line_, "11", "a", minutes * kMinute));
    return Run("12").times[5] == At("7:17") ? 'B' : 'C';
  };
  EXPECT_EQ(meet_after(12, 0), 'B');
  EXPECT_EQ(meet_after(12, 3 * kMinute), 'C');
  EXPECT_THAT(schedule_.summary.warnings, ElementsAre(HasSubstr("reordering threshold")));
  EXPECT_FALSE(schedule_.summary.proved_by);
  EXPECT_EQ(meet_after(15, 3 * kMinute), 'B');
}

TEST_F(RealDay, NoTrainIsPresumedToHaveWaitedForAPlatformWhileAnotherWasFree) {
  Open(DraftOf({"11 A 7:00, B 7:10", "13 C 7:04, B 7:14-7:15, D 7:25", "15 E 7:00, D 7:50"}));
  ASSERT_EQ(Run("11").tracks[2], Run("13").tracks[2]);
  Send(Observed("7:40", Stall(line_, "11", "b", "7:35")));
  EXPECT_EQ(Stay("13", "b"), "7:14-7:15");
}

}  // namespace
}  // namespace meetpass::test
