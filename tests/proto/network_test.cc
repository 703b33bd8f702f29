#include "proto/translation/network.h"

#include <gmock/gmock.h>

#include <functional>
#include <string>

#include "proto/text/json.h"
#include "proto/text/read_file.h"
#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "solver/rail/routes.h"
#include "tests/proto/refusal.h"

namespace meetpass::translation {
namespace {

using testing::HasSubstr;

v1::Timetable Ring() {
  v1::Timetable ring;
  text::ParseJson(text::ReadFile(MEETPASS_SOURCE_DIR "/examples/otter-ring.json"), ring);
  return ring;
}

std::string RefusalOf(const std::function<void(v1::Timetable&)>& spoil) {
  v1::Timetable ring = Ring();
  spoil(ring);
  return Refusal([&] { ToTimetable(ring); });
}

// Of a junction or a diversion that is added to the ring.
std::string RefusalOf(const std::string& more) {
  v1::Timetable added;
  text::ParseJson("{" + more + "}", added);
  return RefusalOf([&](v1::Timetable& ring) { ring.MergeFrom(added); });
}

std::string Junction(const std::string& tracks) {
  return R"("junctions": [{"id": "J", "tracks": [)" + tracks + "]}]";
}

std::string Diversion(const std::string& trains, const std::string& to, const std::string& legs) {
  return R"("diversions": [{"id": "D", "fromSegment": "ald", "toSegment": ")" + to +
         R"(", "trains": [)" + trains + R"(], "legs": [)" + legs + "]}]";
}

constexpr const char* kLeg = R"({"segment": "ald-dun", "duration": "60s"})";

TEST(Junctions, AreRefusedWithTheirIdAndTheCause) {
  EXPECT_EQ(RefusalOf(Junction(R"({"segment": "viaduct"})")),
            "junction J: it needs at least two tracks");
  const auto with = [](const std::string& track) {
    return RefusalOf(Junction(R"({"segment": "bra", "track": "1"}, )" + track));
  };
  EXPECT_EQ(with(R"({"segment": "viaduct"})"), "accepted");
  EXPECT_THAT(with(R"({"segment": "viadukt"})"), HasSubstr(R"(did you mean "viaduct"?)"));
  EXPECT_THAT(with(R"({"segment": "dun"})"), HasSubstr("has 2 tracks; say which"));
  EXPECT_THAT(with(R"({"segment": "dun", "track": "9"})"), HasSubstr(R"(J: track "9" is not in)"));
  EXPECT_THAT(with(R"({"segment": "bra", "track": "2"})"),
              HasSubstr(R"(names segment "bra" twice)"));
  EXPECT_THAT(with(R"({"segment": "north"})"), HasSubstr("lies in junction corve-points already"));
  EXPECT_THAT(RefusalOf([](v1::Timetable& ring) {
                ring.mutable_segments(4)->mutable_safety()->mutable_meeting()->set_seconds(1);
              }),
              HasSubstr(R"(segments "north" and "south" differ in their safety times)"));
}

TEST(Junctions, JoinOnlySoManyTracks) {
  const auto with_tracks = [](int count) {
    return RefusalOf([&](v1::Timetable& ring) {
      for (int i = 2; i <= count; ++i) {
        for (const int curve : {4, 6})
          ring.mutable_segments(curve)->add_tracks()->set_id(std::to_string(i));
      }
      for (v1::JunctionTrack& track : *ring.mutable_junctions(0)->mutable_tracks())
        track.set_track("1");
    });
  };
  EXPECT_EQ(with_tracks(32), "accepted");
  EXPECT_THAT(with_tracks(33), HasSubstr("have 65 tracks, each junction counting as one"));
}

TEST(Diversions, AreRefusedWithTheirIdAndTheCause) {
  EXPECT_EQ(RefusalOf(Diversion(R"("N1")", "cor", kLeg)), "accepted");
  EXPECT_EQ(RefusalOf(Diversion("", "cor", kLeg)), "diversion D: it is offered to no trains");
  EXPECT_EQ(RefusalOf(Diversion(R"("N1")", "cor", "")), "diversion D: it has no legs");
  EXPECT_THAT(RefusalOf(Diversion(R"("N9")", "cor", kLeg)),
              HasSubstr(R"(D: train "N9" is not in)"));
  EXPECT_THAT(RefusalOf(Diversion(R"("N1", "N1")", "cor", kLeg)), HasSubstr("train N1 twice"));
  EXPECT_THAT(RefusalOf(Diversion(R"("N2")", "cor", kLeg)),
              HasSubstr(R"(N2 does not reach "cor" after "ald")"));
  EXPECT_THAT(RefusalOf(Diversion(R"("N1")", "ald-bra", kLeg)), HasSubstr("nothing is bypassed"));
  EXPECT_THAT(RefusalOf(Diversion(R"("N1")", "dun", kLeg)),
              HasSubstr(R"(N1 does not run through segment "dun")"));
  const auto with = [](const char* leg) { return RefusalOf(Diversion(R"("N1")", "cor", leg)); };
  EXPECT_EQ(with(R"({"segment": "dun"})"), "diversion D: train N1, leg 1: duration is missing");
  EXPECT_THAT(with(R"({"segment": "ald", "duration": "1s"})"),
              HasSubstr(R"(in segment "ald" already)"));
  EXPECT_THAT(with(R"({"segment": "cor", "duration": "1s"})"), HasSubstr("leave that leg out"));
  EXPECT_THAT(with(R"({"segment": "dun", "duration": "1s", "leastDuration": "2s"})"),
              HasSubstr("lower it"));
  EXPECT_THAT(RefusalOf([](v1::Timetable& ring) {
                for (int i = 0; i < rail::kMaxDiversionsPerTrain; ++i) {
                  *ring.add_diversions() = ring.diversions(0);
                  ring.mutable_diversions()->rbegin()->set_id(std::to_string(i));
                }
              }),
              HasSubstr("diversion 7: train N1 is offered 8 diversions already"));
}

TEST(Diversions, AreTimetabledBackwardsFromWhereTheyRejoin) {
  const rail::Timetable ring = ToTimetable(Ring());
  // N1 leaves Alder at 8:02 and enters Corve at 8:23. The legs take 24 minutes.
  const rail::Diversion& longer = ring.trains[0].diversions.at(0);
  EXPECT_EQ(rail::FormatClockTime(longer.legs.front().start), "07:59:00");
  EXPECT_EQ(rail::FormatClockTime(longer.legs.back().end), "08:23:00");
  // S1 leaves at 8:27 and has 27 minutes for legs of 18.
  const rail::Diversion& shorter = ring.trains[2].diversions.at(0);
  EXPECT_EQ(rail::FormatClockTime(shorter.legs.front().start), "08:27:00");
  EXPECT_EQ(shorter.legs.front().slack, 9 * rail::kMinute);
}

TEST(Diversions, HaveLegsThatEventsName) {
  v1::Timetable message = Ring();
  *message.add_diversions() = message.diversions(0);
  message.mutable_diversions(4)->set_id("again");
  const rail::Timetable ring = ToTimetable(message);
  v1::Event hold;
  text::ParseJson(R"({"hold": {"train": "N1", "segment": "dun", "until": "08:30:00"}})", hold);
  EXPECT_THAT(Refusal([&] { ToEvent(hold, ring); }), HasSubstr("2 times, its diversions included"));
  hold.mutable_hold()->set_visit(2);
  const rail::Event event = ToEvent(hold, ring);
  EXPECT_EQ(rail::FirstOf(RoutesThrough(ring.trains[0], event.as<rail::Hold>()->visit.movement)),
            2);
  EXPECT_EQ(text::ToJson(ToMessage(ring, event)), text::ToJson(hold));
}

}  // namespace
}  // namespace meetpass::translation
