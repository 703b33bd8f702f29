// What an import learns from recorded days of A - B - C - D, where 11 and 12 meet at C.

#include <absl/strings/str_split.h>
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "client/import/sheet/running_reader.h"
#include "solver/rail/input_error.h"
#include "tests/client/import/railway/drafts.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::Ge;
using testing::HasSubstr;
using testing::Le;
using testing::ThrowsMessage;

constexpr const char* kHeader =
    "date,train,station,arrival,departure,actual_arrival,actual_departure\n";
constexpr const char* kDown = "7:00 7:10 7:11 7:20 7:24 7:34";
constexpr const char* kUp = "7:11 7:21 7:24 7:33 7:34 7:44";

auto Near(rail::Seconds value, rail::Seconds within) {
  return AllOf(Ge(value - within), Le(value + within));
}

class History : public testing::Test {
 protected:
  // Each train's six times, from its first departure to its last arrival; "-" for one not recorded.
  void Record(int days, const std::string& down, const std::string& up = kUp) {
    for (int i = 0; i < days; ++i) {
      ++day_;
      AddRun("11", "ABCD", kDown, down);
      AddRun("12", "DCBA", kUp, up);
    }
  }
  void AddRun(const std::string& train, const std::string& stations, const std::string& planned,
              const std::string& actual) {
    const std::vector<std::string> plan = absl::StrSplit(" " + planned + " ", ' ');
    const std::vector<std::string> fact = absl::StrSplit(" " + actual + " ", ' ');
    for (size_t i = 0; i < stations.size(); ++i) {
      csv_ += fmt::format("2026-01-{:02},{},{},{},{},{},{}\n", day_, train, stations[i],
                          plan[2 * i], plan[2 * i + 1], fact[2 * i], fact[2 * i + 1]);
    }
  }

  importing::Running Read(const std::string& csv) const {
    return importing::sheet::ReadRunning(std::vector{folder_.Write("past.csv", csv)}, "");
  }
  const importing::Conversion& Import(importing::ConversionOptions options = {}) {
    const importing::Running running = Read(csv_);
    options.history = {running.stations, running.runs};
    return result_ = importing::Convert(DraftOf({"11 A 7:00, B 7:10-7:11, C 7:20-7:24, D 7:34",
                                                 "12 D 7:11, C 7:21-7:24, B 7:33-7:34, A 7:44"}),
                                        options);
  }
  const rail::Movement& Of11(int movement) const {
    return result_.timetable.trains[0].movements[movement];
  }
  const rail::Segment& Segment(const std::string& id) const {
    return *std::ranges::find(result_.timetable.segments, id, &rail::Segment::id);
  }

  ScratchFolder folder_;
  std::string csv_ = kHeader;
  int day_ = 0;
  importing::Conversion result_;
};

TEST_F(History, ShowsWhereATrainIsHabituallyLateOrEarly) {
  Record(10, "7:00 7:12 7:13 7:21 7:24 7:33");
  Import();
  EXPECT_THAT(Of11(1).usual_delay, Near(120, 15));
  EXPECT_THAT(Of11(5).usual_delay, Near(-60, 15));
  EXPECT_EQ(result_.inference.habits.times, 120);
  EXPECT_EQ(result_.inference.habits.days, 10);
}

TEST_F(History, ShowsHowQuicklyALateTrainRunsAndStops) {
  Record(10, "7:08 7:16 7:16 7:25 7:27 7:37", "7:11 7:21 7:26 7:35 7:36 7:46");
  Import();
  EXPECT_THAT(Of11(0).usual_delay, Near(480, 15));
  EXPECT_THAT(Of11(1).slack, Near(120, 15));
  EXPECT_THAT(Of11(2).slack, Near(60, 15));
  EXPECT_THAT(Of11(4).slack, Near(120, 15));
}

TEST_F(History, YieldsToWhatTheUserStates) {
  Record(10, "7:08 7:16 7:16 7:25 7:27 7:37", "7:11 7:21 7:26 7:35 7:36 7:46");
  Import({.pace = {.slack_percent = 10, .least_dwell = 45}});
  EXPECT_EQ(Of11(1).slack, 60);
  EXPECT_EQ(Of11(2).slack, 15);
}

TEST_F(History, NeverHasAPassengerTrainLeaveEarly) {
  Record(10, "6:58 7:08 7:09 7:18 7:22 7:32");
  Import();
  EXPECT_EQ(Of11(0).usual_delay, 0);
  EXPECT_EQ(Of11(2).usual_delay, 0);
}

TEST_F(History, IsHardlyMovedByAWildDay) {
  Record(6, kDown);
  Record(1, "9:00 7:10 4:11 7:50 7:24 19:00");
  Import();
  for (const rail::Movement& movement : result_.timetable.trains[0].movements)
    EXPECT_THAT(movement.usual_delay, Near(0, 20));
  EXPECT_EQ(Diagram(result_), "A:2 - B - C:2 - D:2");
}

TEST_F(History, OfOneDayCountsForLittle) {
  Record(1, "7:40 7:50 7:51 8:00 8:01 8:11", "- - - - - -");
  Import();
  EXPECT_THAT(Of11(0).usual_delay, Near(0, 60));
}

TEST_F(History, OfArrivalsAloneShowsTheTimeFromOneToTheNext) {
  Record(10, "- 7:10:00 - 7:21:30 - 7:34:00", "- 7:21:00 - 7:33:00 - 7:44:00");
  Import();
  EXPECT_THAT(Of11(3).usual_delay, Near(90, 15));
  EXPECT_EQ(Segment("b").reports, rail::ReportedMoves::kArrivals);
}

TEST_F(History, ShowsWhichStationsDoNotReportAndTheTimeAcrossThem) {
  Record(10, "7:00 - - 7:22 7:24 7:34", "7:11 7:21 7:24 - - 7:44");
  Import();
  EXPECT_THAT(Of11(3).usual_delay, Near(120, 15));
  EXPECT_EQ(Segment("b").reports, rail::ReportedMoves::kNone);
  EXPECT_EQ(Segment("c").reports, rail::ReportedMoves::kBoth);
}

TEST_F(History, ShowsHowCloselyTrainsMeet) {
  Record(8, "7:06 7:16 7:17 7:26 7:27 7:37", "7:11 7:21 7:26:20 7:35 7:36 7:46");
  EXPECT_THAT(Import().timetable.SafetyIn(Of11(3).segment).meeting, Near(20, 10));
}

TEST_F(History, ShowsThatTrainsFollowEachOtherWithinASection) {
  for (int i = 0; i < 3; ++i) {
    Record(1, kDown);
    AddRun("13", "AB", "7:15 7:25", "7:05 7:15");
  }
  EXPECT_EQ(Diagram(Import()), "A:2 -- B - C:2 - D:2");
}

TEST_F(History, RevealsALoopThatTheTimetableNeverUses) {
  Record(4, kDown);
  Record(1, "7:27 7:37 7:38 7:47 7:48 7:58", "7:11 7:21 7:24 7:33 7:38 7:48");
  EXPECT_EQ(Diagram(Import()), "A:2 - B:2 - C:2 - D:2");
  // The user's word outranks it.
  const std::string line = folder_.Write("line.csv", "name,tracks\nA\nB,1\nC\nD");
  EXPECT_EQ(Diagram(Import({.line_file = line})), "A:2 - B - C:2 - D:2");
}

TEST_F(History, RevealsALoopFromArrivalsAlone) {
  Record(2, "- 7:37 - 7:47 - 7:58", "- 7:21 - 7:33 - 7:48");
  EXPECT_EQ(Diagram(Import()), "A:2 - B:2 - C:2 - D:2");
}

TEST_F(History, TakesOneWrongTimeForNoLoop) {
  Record(4, kDown);
  Record(1, "7:00 7:10 7:35 7:20 7:24 7:34");
  EXPECT_EQ(Diagram(Import()), "A:2 - B - C:2 - D:2");
}

TEST_F(History, OfAnotherRailwayIsRefused) {
  day_ = 1;
  AddRun("1", "XY", "7:00 7:10", "7:00 7:10");
  EXPECT_THAT([&] { Import(); }, ThrowsMessage<rail::InputError>(HasSubstr(R"(it has "X", "Y")")));
}

TEST_F(History, IsReadInTheUsualSpellingsAndOverMidnight) {
  const importing::Running running = Read(
      "Betriebstag;Zug;Bahnhof;Ankunft;Abfahrt;Ist-Ankunft;Ist-Abfahrt\n"
      "13.05.2026;7.0;Alder;;23:58;NA;14.05.2026 00:01:30\n"
      "13.05.2026;7;BIRCH;0:05;0:06;0:08;-\n"
      "13.05.2026;7;Birch;0:05;0:06;0:08;0:09\n");
  ASSERT_EQ(running.runs.size(), 1);
  const std::vector<importing::RecordedCall>& calls = running.runs[0].calls;
  ASSERT_EQ(calls.size(), 2);
  EXPECT_EQ(calls[0].departure.delay, 210);
  EXPECT_EQ(calls[1].arrival.planned, rail::kDay + 300);
  EXPECT_EQ(calls[1].arrival.delay, 180);
  EXPECT_EQ(calls[1].departure.delay, 180);
}

TEST_F(History, MayHaveTimeStampsAndMidnightForNoRecord) {
  const importing::Running running = Read(
      "Date,Train,Station,STA,STD,ATA,ATD\n"
      "2026-05-13,7,Alder,,2026-05-13T07:00:00+02:00,,2026-05-13T07:02:00+02:00\n"
      "2026-05-13,7,Birch,2026-05-13T07:10:00+02:00,,00:00,\n");
  EXPECT_EQ(running.runs.at(0).calls.at(0).departure.delay, 120);
  EXPECT_EQ(running.runs.at(0).calls.at(1).arrival.delay, std::nullopt);
}

TEST_F(History, InAnotherTimeZoneThanItsTimetableIsRefused) {
  Record(10, "8:00 8:10 8:11 8:20 8:24 8:34", "8:11 8:21 8:24 8:33 8:34 8:44");
  EXPECT_THAT([&] { Import(); }, ThrowsMessage<rail::InputError>(HasSubstr("in one time zone")));
}

TEST_F(History, ThatCannotBeReadIsRefusedWithItsFileRowAndCause) {
  const auto refuses = [&](const std::string& csv, const std::string& cause) {
    EXPECT_THAT([&] { Read(csv); },
                ThrowsMessage<rail::InputError>(AllOf(HasSubstr("past.csv"), HasSubstr(cause))));
  };
  const std::string header = kHeader;
  refuses(header + "2026-01-01,1,A,,7:00,,soon",
          R"(line 2: actual_departure "soon" is not a time)");
  refuses(header + "05/06/2026,1,A,,7:00,,7:00", R"(line 2: date "05/06/2026" is not a date)");
  refuses(header + "2026-01-01,1,,,7:00,,7:00", "line 2: station is missing");
  refuses(header, "has no recorded calls");
  refuses("date,train,station,arrival,departure\n", R"(lacks "actual_arrival")");
  refuses("train,station,arrival,actual_arrival\n", R"(lacks "date")");
}

}  // namespace
}  // namespace meetpass::test
