#include "proto/translation/timetable.h"

#include <gmock/gmock.h>

#include "tests/proto/refusal.h"
#include "tests/proto/small_line.h"

namespace meetpass::translation {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class TimetableMessage : public testing::Test {
 protected:
  v1::Segment& segment(int index) { return *line_.mutable_segments(index); }
  v1::Train& train(int index) { return *line_.mutable_trains(index); }
  v1::Movement& movement_of_110(int index) { return *train(0).mutable_movements(index); }
  std::string Fault() const {
    return Refusal([&] { ToTimetable(line_); });
  }

  v1::Timetable line_ = SmallLine();
};

TEST_F(TimetableMessage, BecomesIndicesAndSeconds) {
  const rail::Timetable timetable = ToTimetable(line_);
  EXPECT_EQ(timetable.territory, "valley");
  EXPECT_EQ(timetable.safety.meeting, 180);
  EXPECT_EQ(timetable.safety.following, 60);
  EXPECT_EQ(timetable.segments[0].tracks[1].direction, rail::Direction::kOdd);
  EXPECT_EQ(timetable.segments[1].kind, rail::SegmentKind::kConnection);
  const rail::Train& odd = timetable.trains[1];
  EXPECT_EQ(odd.direction, rail::Direction::kOdd);
  EXPECT_EQ(odd.movements[0].segment, 2);
  EXPECT_EQ(odd.movements[0].track, 1);
  EXPECT_EQ(odd.movements[0].start, 8 * 3600 + 13 * 60);
  EXPECT_EQ(odd.movements[1].track, rail::kAnyTrack);
}

TEST_F(TimetableMessage, MayGiveUsualTimesThatAreEarlyOrSlow) {
  movement_of_110(1).mutable_least_duration()->set_seconds(630);
  EXPECT_THAT(Fault(), HasSubstr("is more than its timetabled length"));
  movement_of_110(1).mutable_usual_delay()->set_seconds(-20);
  EXPECT_THAT(Fault(),
              HasSubstr("movement 2: its usual delay is negative, but it may not end early"));
  movement_of_110(1).set_may_end_early(true);
  const rail::Movement movement = ToTimetable(line_).trains[0].movements[1];
  EXPECT_EQ(movement.usual_delay, -20);
  EXPECT_EQ(movement.slack, -30);
  movement_of_110(1).mutable_usual_delay()->set_seconds(7 * rail::kHour);
  EXPECT_THAT(Fault(), HasSubstr("usual delay"));
}

TEST_F(TimetableMessage, LimitsWhatItSaysOfReports) {
  EXPECT_FALSE(ToTimetable(line_).reporting);
  line_.mutable_reporting()->mutable_rounding()->set_seconds(3600);
  EXPECT_THAT(Fault(), HasSubstr("reporting.rounding"));
  line_.mutable_reporting()->clear_rounding();
  segment(0).set_reports(static_cast<v1::ReportedMoves>(9));
  EXPECT_THAT(Fault(), HasSubstr("segment a: reports 9 is not known"));
}

TEST_F(TimetableMessage, NeedsNoDateZoneKindOrSafetyTimes) {
  line_.clear_service_date();
  line_.clear_time_zone();
  line_.clear_safety();
  segment(1).clear_kind();
  const rail::Timetable timetable = ToTimetable(line_);
  EXPECT_EQ(timetable.safety.meeting, 0);
  EXPECT_EQ(timetable.segments[1].kind, rail::SegmentKind::kStation);
}

TEST_F(TimetableMessage, TakesAStopOfNoLengthAndTimesDaysAhead) {
  movement_of_110(0).set_start("8:01");
  movement_of_110(2).set_end("999:59:59");
  EXPECT_EQ(ToTimetable(line_).trains[0].movements[2].end, 1000 * 3600 - 1);
}

TEST_F(TimetableMessage, NeedsATerritorySegmentsAndTrains) {
  line_.clear_trains();
  EXPECT_EQ(Fault(), "the timetable has no trains");
  line_.clear_segments();
  EXPECT_EQ(Fault(), "the timetable has no segments");
  line_.clear_territory();
  EXPECT_EQ(Fault(), "territory is missing");
}

TEST_F(TimetableMessage, RefusesMissingIds) {
  train(1).clear_id();
  EXPECT_EQ(Fault(), "train number 2: id is missing");
  segment(2).mutable_tracks(1)->clear_id();
  EXPECT_EQ(Fault(), "segment b: track number 2: id is missing");
  segment(0).clear_id();
  EXPECT_EQ(Fault(), "segment number 1: id is missing");
}

TEST_F(TimetableMessage, RefusesIdsUsedTwice) {
  train(1).set_id("110");
  EXPECT_EQ(Fault(), R"(train id "110" is used twice, by trains number 1 and 2)");
  segment(2).mutable_tracks(1)->set_id("1");
  EXPECT_THAT(Fault(), StartsWith(R"(segment b: track id "1" is used twice)"));
  segment(2).set_id("a");
  EXPECT_THAT(Fault(), StartsWith(R"(segment id "a" is used twice)"));
}

TEST_F(TimetableMessage, RefusesIdsAndNamesThatCannotBeTypedOrShown) {
  train(0).set_id("110 ");
  EXPECT_THAT(Fault(), HasSubstr("begins or ends with a space"));
  train(0).set_id(std::string(129, '1'));
  EXPECT_THAT(Fault(), HasSubstr("is 129 bytes long; the limit is 128"));
  train(0).set_id("1\x1b[2J");
  EXPECT_THAT(Fault(), StartsWith(R"(train number 1: id "1\x1b[2J" has a control character)"));
  segment(0).set_name("two\nlines");
  EXPECT_THAT(Fault(), StartsWith(R"(segment a: name "two\x0alines" has a control character)"));
}

TEST_F(TimetableMessage, SuggestsASegmentForAnUnknownOne) {
  movement_of_110(1).set_segment("AB");
  EXPECT_EQ(Fault(),
            R"(train 110, movement 2: segment "AB" is not in the timetable; did you mean "ab"?)");
  movement_of_110(0).set_segment("Alberobello");
  EXPECT_THAT(Fault(), HasSubstr(R"(as an id; did you mean "a"?)"));
}

TEST_F(TimetableMessage, ListsTheTracksForAnUnknownOne) {
  movement_of_110(2).set_track("3");
  EXPECT_EQ(Fault(),
            R"(train 110, movement 3: track "3" is not in segment "b"; its tracks are "1", "2")");
}

TEST_F(TimetableMessage, RefusesATrainAgainstTheDirectionOfItsTracks) {
  segment(1).mutable_tracks(0)->set_direction(v1::DIRECTION_EVEN);
  EXPECT_EQ(Fault(), R"(train 107, movement 2: segment "ab" has no track that admits odd trains)");
  movement_of_110(0).set_track("2");
  EXPECT_THAT(Fault(), HasSubstr(R"(track "2" of segment "a" does not admit even trains)"));
}

TEST_F(TimetableMessage, RefusesATrainWithNoDirectionOrNoMovements) {
  train(1).clear_movements();
  EXPECT_EQ(Fault(), "train 107: it has no movements");
  train(0).clear_direction();
  EXPECT_THAT(Fault(), StartsWith("train 110: direction is missing"));
}

TEST_F(TimetableMessage, RefusesEnumNumbersThatMeanNothing) {
  train(0).set_direction(static_cast<v1::Direction>(7));
  EXPECT_THAT(Fault(), StartsWith("train 110: direction 7 is not known"));
  segment(0).set_kind(static_cast<v1::SegmentKind>(9));
  EXPECT_THAT(Fault(), StartsWith("segment a: kind 9 is not known"));
}

TEST_F(TimetableMessage, RefusesGapsAndOverlapsBetweenMovements) {
  movement_of_110(1).set_start("8:02");
  EXPECT_THAT(Fault(), StartsWith("train 110, movement 2: it starts at 08:02:00, but movement 1 "
                                  "ends at 08:01:00"));
  movement_of_110(1).set_start("8:00:30");
  EXPECT_THAT(Fault(), HasSubstr("it starts at 08:00:30, but"));
}

TEST_F(TimetableMessage, RefusesReversedTimesAndExplainsMidnight) {
  movement_of_110(0).set_end("7:59");
  EXPECT_EQ(Fault(), "train 110, movement 1: it ends at 07:59:00, before it starts at 08:00:00");
  movement_of_110(0).set_start("23:58");
  movement_of_110(0).set_end("0:03");
  EXPECT_THAT(Fault(), HasSubstr("after midnight, go on counting the hours"));
}

TEST(ClockTime, MayBeWrittenAsPeopleDo) {
  for (const char* const text : {"7:05", "07.05", "07:05:00", "7.05.00", "7:05 AM", "7:05am",
                                 "7.05 a.m.", " 7:05\u202fAM "}) {
    EXPECT_EQ(rail::ParseClockTime(text), 7 * 3600 + 300) << text;
  }
  EXPECT_EQ(rail::ParseClockTime("12:05 AM"), 300);
  EXPECT_EQ(rail::ParseClockTime("12:05 PM"), 12 * 3600 + 300);
  EXPECT_EQ(rail::ParseClockTime("7:05:30 PM"), 19 * 3600 + 330);
}

TEST_F(TimetableMessage, RefusesWhatIsNotAClockTime) {
  for (const std::string text :
       {"8.5", "8:60", "13:00 AM", "0:10 PM", "8:00 A", "8:00.30", "-8:00", "1000:00", "800"}) {
    movement_of_110(0).set_start(text);
    EXPECT_THAT(Fault(), HasSubstr("movement 1: start \"" + text + "\" is not a clock time"));
  }
  movement_of_110(0).clear_start();
  EXPECT_EQ(Fault(), "train 110, movement 1: start is missing");
}

TEST_F(TimetableMessage, TakesASegmentTwiceButNotTwiceInARow) {
  movement_of_110(2).set_segment("a");
  EXPECT_EQ(Fault(), "accepted");
  movement_of_110(2).set_segment("ab");
  EXPECT_EQ(Fault(),
            R"(train 110, movement 3: it is in segment "ab", as movement 2 is; join the two)");
}

TEST_F(TimetableMessage, KeepsADirectionFromTheMovementThatGivesIt) {
  movement_of_110(1).set_direction(v1::DIRECTION_ODD);
  movement_of_110(2).set_segment("a");
  movement_of_110(2).set_track("2");
  const rail::Train train = ToTimetable(line_).trains[0];
  EXPECT_EQ(train.DirectionIn(0), rail::Direction::kEven);
  EXPECT_EQ(train.DirectionIn(2), rail::Direction::kOdd);
  movement_of_110(0).set_direction(v1::DIRECTION_ODD);
  EXPECT_THAT(Fault(), HasSubstr("movement 1: it is odd, but the train starts even"));
}

TEST_F(TimetableMessage, TakesALeastDurationUpToTheLength) {
  movement_of_110(1).mutable_least_duration()->set_seconds(540);
  EXPECT_EQ(ToTimetable(line_).trains[0].movements[1].slack, 60);
  movement_of_110(1).mutable_least_duration()->set_seconds(601);
  EXPECT_THAT(Fault(),
              HasSubstr("least duration 10m01s is more than its timetabled length of 10m"));
}

TEST_F(TimetableMessage, TakesAllowedTracksThatIncludeTheTimetabledOneAndAdmitTheTrain) {
  movement_of_110(2).add_allowed_tracks("2");
  EXPECT_THAT(Fault(), HasSubstr(R"(track "1" of segment "b" is not among the train's allowed)"));
  movement_of_110(2).clear_track();
  EXPECT_EQ(ToTimetable(line_).trains[0].movements[2].allowed, 0b10);
  movement_of_110(0).add_allowed_tracks("2");
  EXPECT_THAT(Fault(), HasSubstr("has no allowed track that admits even trains"));
  movement_of_110(0).add_allowed_tracks("3");
  EXPECT_THAT(Fault(), HasSubstr(R"(track "3" is not in segment "a")"));
}

TEST_F(TimetableMessage, TakesWeightsUpToAHundred) {
  train(0).set_weight(100);
  EXPECT_EQ(ToTimetable(line_).trains[0].weight, 100);
  EXPECT_EQ(ToTimetable(line_).trains[1].weight, 1);
  train(0).set_weight(101);
  EXPECT_EQ(Fault(), "train 110: weight 101 is too high; the limit is 100");
}

TEST_F(TimetableMessage, GivesASegmentTheTimetablesSafetyTimeWhereItHasNone) {
  segment(1).mutable_safety()->mutable_meeting()->set_seconds(0);
  const rail::Timetable timetable = ToTimetable(line_);
  EXPECT_EQ(timetable.SafetyIn(1).meeting, 0);
  EXPECT_EQ(timetable.SafetyIn(1).following, 60);
  EXPECT_EQ(timetable.SafetyIn(0).meeting, 180);
}

TEST_F(TimetableMessage, TakesATurnaroundIntoALaterTrain) {
  const auto add = [&](std::string_view json) { text::ParseJson(json, *line_.add_turnarounds()); };
  add(R"({"fromTrain": "110", "toTrain": "107", "leastDuration": "300s"})");
  const rail::Turnaround turnaround = ToTimetable(line_).turnarounds.at(0);
  EXPECT_EQ(turnaround.to, 1);
  EXPECT_EQ(turnaround.least, 300);
  for (const auto& [json, words] : std::vector<std::pair<std::string, std::string>>{
           {R"({"fromTrain": "110", "toTrain": "107"})",
            "there is one from train 110 to train 107"},
           {R"({"fromTrain": "107", "toTrain": "110"})", "train 110 starts at 08:00:00, but"},
           {R"({"fromTrain": "107", "toTrain": "107"})", "it names train 107 twice"},
           {R"({"fromTrain": "107", "toTrain": "9"})", R"(train "9" is not in the timetable)"},
           {R"({"toTrain": "107"})", "fromTrain is missing"}}) {
    add(json);
    EXPECT_THAT(Fault(), StartsWith("turnaround 2: " + words));
    line_.mutable_turnarounds()->RemoveLast();
  }
}

TEST_F(TimetableMessage, TakesAConnectionInASegmentThatBothTrainsPass) {
  v1::PassengerConnection& message = *line_.add_connections();
  text::ParseJson(R"({"fromTrain": "110", "toTrain": "107", "segment": "b", "transferTime": "120s",
                "longestWait": "600s"})",
                  message);
  const rail::PassengerConnection connection = ToTimetable(line_).connections.at(0);
  EXPECT_EQ(connection.from, (rail::Visit{0, 2}));
  EXPECT_EQ(connection.to, (rail::Visit{1, 0}));
  EXPECT_EQ(connection.transfer, 120);
  EXPECT_EQ(connection.longest_wait, 600);
  message.mutable_longest_wait()->set_seconds(86401);
  EXPECT_THAT(Fault(), StartsWith("connection 1: longest wait 24h00m01s is too long"));
  message.set_segment("a");
  EXPECT_THAT(Fault(), StartsWith("connection 1: train 107 does not run through"));
}

TEST_F(TimetableMessage, RefusesNegativeFractionalAndAbsurdSafetyTimes) {
  auto& following = *line_.mutable_safety()->mutable_following();
  following.set_seconds(-1);
  EXPECT_EQ(Fault(), "following safety time -1s is negative");
  following.set_seconds(3601);
  EXPECT_EQ(Fault(), "following safety time 1h00m01s is too long; the limit is 1h");
  following.set_seconds(1);
  following.set_nanos(500'000'000);
  EXPECT_THAT(Fault(), StartsWith("following safety time 1.5s has a fraction of a second"));
}

TEST_F(TimetableMessage, RefusesWhatIsNotADate) {
  for (const std::string text :
       {"2023-02-29", "2024-2-9", "29/02/2024", "20240229", "2024-13-01"}) {
    line_.set_service_date(text);
    EXPECT_EQ(Fault(), "service date \"" + text + "\" is not a date; write YYYY-MM-DD");
  }
}

TEST_F(TimetableMessage, RefusesWhatIsNotAZoneNamePathsIncluded) {
  for (const std::string text : {"Europe/Bari", "+01:00", "localtime", "Europe",
                                 "/usr/share/zoneinfo/UTC", "Europe/../UTC"}) {
    line_.set_time_zone(text);
    EXPECT_THAT(Fault(), StartsWith("time zone \"" + text + "\" is not known"));
  }
}

TEST_F(TimetableMessage, TakesFromOneTo64Tracks) {
  for (int track = 2; track <= 64; ++track) segment(1).add_tracks()->set_id(std::to_string(track));
  EXPECT_EQ(Fault(), "accepted");
  segment(1).add_tracks()->set_id("65");
  EXPECT_EQ(Fault(), "segment ab: it has 65 tracks; the limit is 64");
  segment(1).clear_tracks();
  EXPECT_EQ(Fault(), "segment ab: it has no tracks");
}

TEST_F(TimetableMessage, IsRefusedForItsSizeBeforeItsContent) {
  while (train(0).movements_size() < kMaxMovements) train(0).add_movements();
  EXPECT_EQ(Fault(), "the timetable has 500002 movements; the limit is 500000");
  while (line_.trains_size() <= kMaxTrains) line_.add_trains();
  EXPECT_EQ(Fault(), "the timetable has 10001 trains; the limit is 10000");
  while (line_.segments_size() <= kMaxSegments) line_.add_segments();
  EXPECT_EQ(Fault(), "the timetable has 20001 segments; the limit is 20000");
}

}  // namespace
}  // namespace meetpass::translation
