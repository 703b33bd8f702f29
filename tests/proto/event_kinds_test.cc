#include <gmock/gmock.h>

#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "tests/proto/refusal.h"
#include "tests/proto/small_line.h"

namespace meetpass::translation {
namespace {

using testing::HasSubstr;

// On the small line, ab is 2.5 km long, and a shuttle runs from a into ab and back.
class EventKinds : public testing::Test {
 protected:
  EventKinds() {
    v1::Timetable line = SmallLine();
    line.mutable_segments(1)->set_length_meters(2500);
    text::ParseJson(R"({"id": "shuttle", "direction": "DIRECTION_EVEN", "movements": [
        {"segment": "a", "start": "9:00", "end": "9:01"},
        {"segment": "ab", "start": "9:01", "end": "9:05"},
        {"segment": "a", "start": "9:05", "end": "9:06", "direction": "DIRECTION_ODD",
         "allowedTracks": ["2"]}]})",
                    *line.add_trains());
    timetable_ = ToTimetable(line);
  }

  rail::Event Read(std::string_view json) const {
    return ToEvent(text::ParseEvents(json).at(0), timetable_);
  }

  // Also checks the event's text, and that its message leads back to it.
  template <typename Kind>
  Kind Read(std::string_view json, std::string_view text) const {
    const rail::Event event = Read(json);
    EXPECT_EQ(Describe(timetable_, event), text);
    EXPECT_TRUE(Read(text::ToJson(ToMessage(timetable_, event))) == event) << json;
    return std::get<Kind>(event.kind);
  }

  void ExpectFault(std::string_view json, const std::string& words) const {
    EXPECT_THAT(Refusal([&] { Read(json); }), HasSubstr(words)) << json;
  }

  rail::Timetable timetable_;
};

TEST_F(EventKinds, Disturbance) {
  EXPECT_EQ(Read<rail::Disturbance>(R"({"id": "b", "replaces": "a", "disturbance":
                {"train": "110", "segment": "b", "duration": "90s"}})",
                                    "110 needs 1m30s longer in Città (revises a)"),
            (rail::Disturbance{.train = 0, .movement = 2, .duration = 90}));
  EXPECT_EQ(Read<rail::Disturbance>(
                R"({"disturbance": {"train": "107", "segment": "b", "until": "8:30"}})",
                "107 cannot leave Città until 08:30:00"),
            (rail::Disturbance{.train = 1, .until = At8(30)}));
}

TEST_F(EventKinds, PositionMayBeOnATrackThatTheTrainMayNotUse) {
  EXPECT_EQ(Read<rail::Position>(R"({"time": "8:02", "position":
                {"train": "110", "segment": "a", "track": "2", "kind": "POSITION_KIND_LEFT"}})",
                                 "110 left Alberobello, track 2, at 08:02:00"),
            (rail::Position{.visit = {0, 0}, .left = true, .track = 1}));
  ExpectFault(R"({"time": "8:02", "position": {"train": "110", "segment": "a"}})",
              "use POSITION_KIND_ENTERED or");
  ExpectFault(R"({"position": {"train": "110", "segment": "a", "kind": "POSITION_KIND_LEFT"}})",
              R"(needs the event's "time")");
  ExpectFault(R"({"time": "8:02", "position":
                  {"train": "110", "segment": "a", "track": "3", "kind": "POSITION_KIND_LEFT"}})",
              R"(track "3" is not in segment "a"; its tracks are "1", "2")");
}

TEST_F(EventKinds, ClosureStartsAtTheEventsTimeUnlessItSaysOtherwise) {
  EXPECT_EQ(
      Read<rail::Closure>(R"({"time": "8:05", "closure": {"segment": "ab", "until": "8:30"}})",
                          "ab is closed from 08:05:00 until 08:30:00"),
      (rail::Closure{.segment = 1, .from = At8(5), .until = At8(30)}));
  EXPECT_EQ(Read<rail::Closure>(R"({"time": "8:05", "closure":
                {"segment": "città", "track": "2", "from": "8:10", "until": "8:30"}})",
                                "track 2 of Città is closed from 08:10:00 until 08:30:00"),
            (rail::Closure{.segment = 2, .track = 1, .from = At8(10), .until = At8(30)}));
  ExpectFault(R"({"closure": {"segment": "ab", "until": "8:30"}})", "has no start");
  ExpectFault(R"({"closure": {"segment": "ab", "from": "8:30"}})", "until is missing");
  ExpectFault(R"({"closure": {"segment": "ab", "from": "8:30", "until": "8:30"}})",
              "must be later");
  ExpectFault(R"({"closure": {"from": "8:00", "until": "8:30"}})", "names no segment");
}

TEST_F(EventKinds, SpeedBecomesTheTimeThatTheSegmentTakesRoundedUp) {
  const auto slow = [](const std::string& fields) {
    return R"({"speedRestriction": {"from": "8:00", "until": "8:30", )" + fields + "}}";
  };
  // 2.5 km at 7 km/h take 1,285.7 s.
  EXPECT_EQ(
      Read<rail::SpeedRestriction>(slow(R"("segment": "ab", "speedKmh": 7)"),
                                   "ab takes at least 21m26s from 08:00:00 until 08:30:00"),
      (rail::SpeedRestriction{.segment = 1, .from = At8(0), .until = At8(30), .least = 1286}));
  EXPECT_EQ(Read<rail::SpeedRestriction>(slow(R"("segment": "ab", "extraTime": "120s")"),
                                         "ab takes 2m longer from 08:00:00 until 08:30:00")
                .extra,
            120);
  ExpectFault(slow(R"("segment": "ab")"), "has no extent");
  ExpectFault(slow(R"("segment": "ab", "speedKmh": 0)"), "report a closure");
  ExpectFault(slow(R"("segment": "ab", "speedKmh": 1001)"), "the limit is 1000");
  ExpectFault(slow(R"("segment": "a", "speedKmh": 30)"), R"(segment "a" has no length)");
  timetable_.segments[1].length_meters = 25'000;
  ExpectFault(slow(R"("segment": "ab", "speedKmh": 1)"), "takes 25h; the limit is 24h");
}

TEST_F(EventKinds, CancellationKeepsTheMovementsUpToTheLastSegment) {
  EXPECT_EQ(Read<rail::Cancellation>(R"({"cancellation": {"train": "107"}})", "107 is cancelled"),
            (rail::Cancellation{.train = 1, .movements = 0}));
  EXPECT_EQ(Read<rail::Cancellation>(
                R"({"cancellation": {"train": "shuttle", "lastSegment": "a", "visit": 1}})",
                "shuttle is cut short at Alberobello (visit 1)"),
            (rail::Cancellation{.train = 2, .movements = 1}));
  ExpectFault(R"({"cancellation": {"train": "107", "visit": 1}})", R"(no "lastSegment")");
}

TEST_F(EventKinds, ExtraTrainIsHeldToTheTimetablesRulesAndMayNameSegments) {
  const rail::Train train =
      Read<rail::ExtraTrain>(
          R"({"extraTrain": {"id": "x", "direction": "DIRECTION_ODD", "weight": 3,
          "movements": [
            {"segment": "Città", "track": "2", "start": "10:00", "end": "10:01"},
            {"segment": "ab", "start": "10:01", "end": "10:11", "leastDuration": "540s"},
            {"segment": "b", "start": "10:11", "end": "10:12", "direction": "DIRECTION_EVEN",
             "allowedTracks": ["1"]}]}})",
          "extra train x runs from Città at 10:00:00 to Città at 10:12:00")
          .train;
  EXPECT_TRUE(train.extra);
  EXPECT_EQ(train.movements[0].segment, 2);
  const auto extra = [](const std::string& movement) {
    return R"({"extraTrain": {"id": "x", "direction": "DIRECTION_ODD", "movements": [)" + movement +
           "]}}";
  };
  ExpectFault(R"({"extraTrain": {}})", "the extra train's id is missing");
  ExpectFault(extra(""), "train x: it has no movements");
  ExpectFault(extra(R"({"segment": "z", "start": "9:00", "end": "9:01"})"),
              R"(train x, movement 1: segment "z" is not in the timetable)");
  ExpectFault(extra(R"({"segment": "a", "start": "90:00", "end": "90:01"})"),
              "more than 24h after");
  std::string many = "{}";
  for (int i = 0; i < kMaxExtraMovements; ++i) many += ", {}";
  ExpectFault(extra(many), "has 1001 movements");
}

TEST_F(EventKinds, WithdrawalReplacesTheEventThatItNames) {
  constexpr std::string_view kJson = R"({"id": "b", "withdrawal": {"event": "a"}})";
  Read<rail::Withdrawal>(kJson, "event a is withdrawn");
  EXPECT_EQ(Read(kJson).id, "b");
  EXPECT_EQ(Read(kJson).replaces, "a");
  ExpectFault(R"({"withdrawal": {}})", "names no event");
  ExpectFault(R"({"replaces": "b", "withdrawal": {"event": "a"}})", R"(leave "replaces" out)");
  ExpectFault(R"({"id": "a", "withdrawal": {"event": "a"}})", "cannot take its own place");
  ExpectFault(R"({"withdrawal": {"event": "a\n"}})", "control character");
}

TEST_F(EventKinds, VisitIsNeededWhereATrainPassesASegmentTwice) {
  const auto hold = [](const std::string& fields) {
    return R"({"hold": {"train": "shuttle", "until": "9:30", )" + fields + "}}";
  };
  EXPECT_EQ(Read<rail::Hold>(hold(R"("segment": "a", "visit": 2)"),
                             "hold shuttle at Alberobello (visit 2) until 09:30:00"),
            (rail::Hold{.visit = {2, 2}, .until = At8(90)}));
  ExpectFault(hold(R"("segment": "a")"), R"(passes segment "a" 2 times; give a visit from 1 to 2)");
  ExpectFault(hold(R"("segment": "a", "visit": 3)"), "give a visit from 1 to 2");
  ExpectFault(hold(R"("segment": "ab", "visit": 1)"), "accepted");
  ExpectFault(hold(R"("segment": "ab", "visit": 2)"), "once; leave out visit 2");
}

TEST_F(EventKinds, PinsNameTwoTrainsInOneSegment) {
  EXPECT_EQ(Read<rail::OrderPin>(R"({"pinOrder":
                {"first": "110", "second": "shuttle", "segment": "a", "secondVisit": 2}})",
                                 "110 goes before shuttle in Alberobello"),
            (rail::OrderPin{.first = {0, 0}, .second = {2, 2}}));
  EXPECT_EQ(
      Read<rail::MeetPin>(R"({"pinMeet": {"train": "110", "otherTrain": "107", "segment": "b"}})",
                          "110 meets 107 at Città"),
      (rail::MeetPin{.one = {0, 2}, .other = {1, 0}}));
  ExpectFault(R"({"pinOrder": {"first": "110", "second": "110", "segment": "b"}})", "twice");
  ExpectFault(R"({"pinMeet": {"train": "110", "segment": "b"}})", "names no other train");
  ExpectFault(R"({"pinMeet": {"train": "110", "otherTrain": "107", "segment": "a"}})",
              "train 107 does not run through");
}

TEST_F(EventKinds, PinnedTrackIsOneThatTheTrainMayUse) {
  EXPECT_EQ(Read<rail::TrackPin>(R"({"pinTrack": {"train": "110", "segment": "b", "track": "2"}})",
                                 "110 uses track 2 of Città"),
            (rail::TrackPin{.visit = {0, 2}, .track = 1}));
  ExpectFault(R"({"pinTrack": {"train": "110", "segment": "b"}})", "names no track");
  ExpectFault(R"({"pinTrack": {"train": "110", "segment": "a", "track": "2"}})",
              R"(does not admit even trains; it may use "1")");
  ExpectFault(R"({"pinTrack": {"train": "shuttle", "segment": "a", "visit": 2, "track": "1"}})",
              R"(is not among the train's allowed tracks; it may use "2")");
}

}  // namespace
}  // namespace meetpass::translation
