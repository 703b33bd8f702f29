// Feeds are read back by gtfs-realtime-bindings, which shares nothing with our messages.

#include <absl/strings/str_replace.h>
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "client/feeds/trip_updates.h"
#include "client/reports/train_run.h"
#include "tests/client/cli/client_checks.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using nlohmann::json;
using testing::ElementsAre;

constexpr std::int64_t kCreated = 1'800'000'000;
constexpr std::int64_t kHour = 3600;
// 2026-05-13 00:00 in Rome, by `date -d '2026-05-13 00:00 +0200' +%s`.
constexpr std::int64_t kMidnight = 1'778'623'200;

// Train 1 runs past midnight. It passes Loop, and may go round it and B by a chord through D.
v1::Timetable FeedLine() {
  return FromJson<v1::Timetable>(R"({
    "territory": "t", "serviceDate": "2026-05-13", "timeZone": "Europe/Rome",
    "segments": [
      {"id": "A", "tracks": [{"id": "1"}]}, {"id": "Loop", "tracks": [{"id": "1"}]},
      {"id": "B", "tracks": [{"id": "1"}]}, {"id": "C", "tracks": [{"id": "1"}]},
      {"id": "ab", "kind": "SEGMENT_KIND_CONNECTION", "tracks": [{"id": "1"}]},
      {"id": "bc", "kind": "SEGMENT_KIND_CONNECTION", "tracks": [{"id": "1"}]},
      {"id": "D", "tracks": [{"id": "1"}]}],
    "trains": [
      {"id": "1", "direction": "DIRECTION_ODD", "gtfs": {"tripId": "007", "routeId": "R"}, "movements": [
        {"segment": "A", "start": "23:50", "end": "23:50", "gtfs": {"stopId": "a1"}},
        {"segment": "Loop", "start": "23:50", "end": "23:50"},
        {"segment": "ab", "start": "23:50", "end": "24:00"},
        {"segment": "B", "start": "24:00", "end": "24:02", "gtfs": {"stopId": "b1", "stopSequence": 5}},
        {"segment": "bc", "start": "24:02", "end": "24:10"},
        {"segment": "C", "start": "24:10", "end": "24:10", "gtfs": {"stopId": "c1", "stopSequence": 9}}]}],
    "diversions": [{"id": "chord", "trains": ["1"], "fromSegment": "A", "toSegment": "C", "cost": "6000s",
                    "legs": [{"segment": "D", "duration": "1500s"}]}]})");
}

v1::Timetable WithoutFeed(v1::Timetable line) {
  for (v1::Train& train : *line.mutable_trains()) {
    train.clear_gtfs();
    for (v1::Movement& movement : *train.mutable_movements()) movement.clear_gtfs();
  }
  return line;
}

json Decode(const v1::Timetable& line, const v1::Schedule& schedule) {
  constexpr const char* kScript = R"(
      const {FeedMessage} = require(process.argv[1]).transit_realtime;
      const feed = FeedMessage.decode(require("fs").readFileSync(0));
      console.log(JSON.stringify(FeedMessage.toObject(feed, {longs: Number, enums: String})));)";
  const auto created = std::chrono::system_clock::from_time_t(kCreated);
  ChildProcess node(
      MEETPASS_NODE,
      {"-e", kScript, MEETPASS_SOURCE_DIR "/tests/node_modules/gtfs-realtime-bindings"},
      {.input = realtime::TripUpdates(line, schedule, created)});
  EXPECT_EQ(node.Wait(), 0) << node.err();
  return json::parse(node.out());
}

v1::Schedule Solve(const v1::Timetable& line, const std::string& events) {
  const ScratchFolder folder;
  const Outcome solved = RunClient({"solve", "-", "--json", "--events", folder.Write("e", events)},
                                   {.input = text::ToJson(line)});
  EXPECT_EQ(solved.status, 0) << solved.err;
  return FromJson<v1::Schedule>(solved.out);
}

std::vector<json> Updates(const v1::Timetable& line, const std::string& events = "[]") {
  std::vector<json> updates;
  for (const json& entity : Decode(line, Solve(line, events)).value("entity", json::array()))
    updates.push_back(entity.at("tripUpdate"));
  return updates;
}

// "5 b1 24:03:00+180 24:05:00+180", with what is not given left out.
std::vector<std::string> Stops(const json& update) {
  std::vector<std::string> stops;
  for (const json& stop : update.value("stopTimeUpdate", json::array())) {
    std::string& text = stops.emplace_back(stop.at("stopId"));
    if (stop.contains("stopSequence")) text.insert(0, stop["stopSequence"].dump() + " ");
    for (const char* kind : {"arrival", "departure"}) {
      if (!stop.contains(kind)) continue;
      text += " ";
      if (stop[kind].contains("time"))
        text += rail::FormatClockTime(stop[kind]["time"].get<std::int64_t>() - kMidnight);
      if (stop[kind].contains("delay")) text += fmt::format("{:+}", stop[kind]["delay"].get<int>());
    }
    if (stop.contains("scheduleRelationship")) text += " " + stop.value("scheduleRelationship", "");
  }
  return stops;
}

constexpr const char* kLate =
    R"({"disturbance": {"train": "1", "segment": "ab", "duration": "180s"}})";
constexpr const char* kExtra =
    R"({"extraTrain": {"id": "007", "direction": "DIRECTION_EVEN", "movements": [
    {"segment": "C", "start": "23:00", "end": "23:01"}, {"segment": "B", "start": "23:01", "end": "23:01"},
    {"segment": "Loop", "start": "23:01", "end": "23:05"}, {"segment": "A", "start": "23:05", "end": "23:05"}]}})";

TEST(TripUpdates, GiveDelaysAndTimesUnderTheFeedsNamesPastMidnight) {
  const json feed = Decode(FeedLine(), Solve(FeedLine(), kLate));
  EXPECT_EQ(feed["header"], json({{"gtfsRealtimeVersion", "2.0"},
                                  {"incrementality", "FULL_DATASET"},
                                  {"timestamp", kCreated}}));
  ASSERT_EQ(feed["entity"].size(), 1);
  const json& update = feed["entity"][0]["tripUpdate"];
  EXPECT_EQ(update["trip"], json({{"tripId", "007"},
                                  {"routeId", "R"},
                                  {"startDate", "20260513"},
                                  {"scheduleRelationship", "SCHEDULED"}}));
  EXPECT_EQ(update["vehicle"]["label"], "1");
  EXPECT_THAT(Stops(update),
              ElementsAre("0 a1 23:50:00+0 23:50:00+0", "5 b1 24:03:00+180 24:05:00+180",
                          "9 c1 24:13:00+180 24:13:00+180"));
}

TEST(TripUpdates, GiveAnEarlyTrainANegativeDelay) {
  EXPECT_EQ(
      Stops(Updates(FeedLine(), R"({"time": "23:58", "position": {"train": "1", "segment": "B",
                                      "kind": "POSITION_KIND_ENTERED"}})")
                .at(0))
          .at(1),
      "5 b1 23:58:00-120 24:02:00+0");
}

TEST(TripUpdates, CountFromTwelveHoursBeforeNoonWhenTheClocksChange) {
  v1::Timetable line = FeedLine();
  // Noon by `date -d '2026-03-29 12:00 +0200' +%s`, and '2026-10-25 12:00 +0100'.
  for (const auto& [date, noon] :
       {std::pair("2026-03-29", 1'774'778'400), {"2026-10-25", 1'792'926'000}}) {
    line.set_service_date(date);
    EXPECT_EQ(Updates(line).at(0)["stopTimeUpdate"][1]["arrival"]["time"], noon + 12 * kHour);
  }
}

TEST(TripUpdates, GiveOnlyDelaysWithoutADateOrAZone) {
  v1::Timetable line = FeedLine();
  line.clear_time_zone();
  std::vector<json> updates = Updates(line, std::string(kLate) + kExtra);
  ASSERT_EQ(updates.size(), 1);
  EXPECT_EQ(updates[0]["trip"]["startDate"], "20260513");
  EXPECT_EQ(Stops(updates[0]).at(1), "5 b1 +180 +180");
  line = FeedLine();
  line.clear_service_date();
  updates = Updates(line, kLate);
  EXPECT_FALSE(updates.at(0)["trip"].contains("startDate"));
  EXPECT_EQ(Stops(updates[0]).at(1), "5 b1 +180 +180");
}

TEST(TripUpdates, UseTheTimetablesOwnIdsAndTrueStopsWhereThereIsNoFeed) {
  const json update = Updates(WithoutFeed(FeedLine())).at(0);
  EXPECT_EQ(update["trip"]["tripId"], "1");
  EXPECT_THAT(Stops(update), ElementsAre("1 A 23:50:00+0 23:50:00+0", "2 B 24:00:00+0 24:02:00+0",
                                         "3 C 24:10:00+0 24:10:00+0"));
}

TEST(TripUpdates, CancelATripOrSkipWhatItDoesNotReach) {
  const json cancelled = Updates(FeedLine(), R"({"cancellation": {"train": "1"}})").at(0);
  EXPECT_EQ(cancelled["trip"]["scheduleRelationship"], "CANCELED");
  EXPECT_THAT(Stops(cancelled), testing::IsEmpty());
  EXPECT_THAT(
      Stops(Updates(FeedLine(), R"({"cancellation": {"train": "1", "lastSegment": "B"}})").at(0)),
      ElementsAre("0 a1 23:50:00+0 23:50:00+0", "5 b1 24:00:00+0 24:02:00+0", "9 c1 SKIPPED"));
}

TEST(TripUpdates, SkipTheStopsThatADiversionMissesAndKeepThoseOnItsWay) {
  const std::string closure =
      R"({"closure": {"segment": "ab", "from": "23:00", "until": "30:00"}})";
  v1::Timetable line = FeedLine();
  EXPECT_THAT(
      Stops(Updates(line, closure).at(0)),
      ElementsAre("0 a1 23:50:00+0 23:50:00+0", "5 b1 SKIPPED", "9 c1 24:15:00+300 24:15:00+300"));
  *line.mutable_diversions(0)->add_legs() =
      FromJson<v1::Leg>(R"({"segment": "B", "duration": "60s"})");
  EXPECT_EQ(Stops(Updates(line, closure).at(0)).at(1), "5 b1 24:15:00+900 24:16:00+840");
}

TEST(TripUpdates, AddAnExtraTrainAtTheFeedsStopsUnderAnIdOfItsOwn) {
  const json added = Updates(FeedLine(), kExtra).at(1);
  EXPECT_EQ(added["trip"], json({{"tripId", "extra-007"},
                                 {"routeId", "R"},
                                 {"startDate", "20260513"},
                                 {"startTime", "23:01:00"},
                                 {"scheduleRelationship", "ADDED"}}));
  EXPECT_THAT(Stops(added), ElementsAre("1 c1 23:00:00 23:01:00", "2 a1 23:05:00 23:05:00"));
  EXPECT_EQ(
      Updates(FeedLine(), kExtra + std::string(R"({"cancellation": {"train": "007"}})")).size(), 1);
}

// A copy of train 1, `hour` o'clock in place of 23 and the next in place of 24.
v1::Train& AddCopy(v1::Timetable& line, int hour) {
  v1::Train& copy = *line.add_trains();
  copy = FromJson<v1::Train>(absl::StrReplaceAll(
      text::ToJson(line.trains(0)),
      {{"23:", fmt::format("{}:", hour)}, {"24:", fmt::format("{}:", hour + 1)}}));
  copy.set_id(fmt::format("at {}", hour));
  return copy;
}

TEST(TripUpdates, TellTheRunsOfAFrequencyApartAndLeaveOutTrainsOfNoTrip) {
  v1::Timetable line = FeedLine();
  line.mutable_trains(0)->mutable_gtfs()->set_start_time("23:50");
  AddCopy(line, 6).mutable_gtfs()->set_start_time("6:50");
  AddCopy(line, 8).clear_gtfs();
  const std::vector<json> updates = Updates(line);
  ASSERT_EQ(updates.size(), 2);
  EXPECT_EQ(updates[0]["trip"]["startTime"], "23:50:00");
  EXPECT_EQ(updates[1]["trip"], json({{"tripId", "007"},
                                      {"routeId", "R"},
                                      {"startDate", "20260513"},
                                      {"startTime", "06:50:00"}}));
}

TEST(TripUpdates, JoinTrainsThatRunPartsOfOneTrip) {
  v1::Timetable line = FeedLine();
  line.clear_diversions();
  *line.add_trains() = line.trains(0);
  line.mutable_trains(1)->set_id("2");
  line.mutable_trains(0)->mutable_movements()->DeleteSubrange(4, 2);
  line.mutable_trains(0)->mutable_movements(3)->set_end("24:01");
  line.mutable_trains(1)->mutable_movements()->DeleteSubrange(0, 3);
  line.mutable_trains(1)->mutable_movements(0)->set_start("24:01");
  const std::vector<json> updates = Updates(line);
  ASSERT_EQ(updates.size(), 1);
  EXPECT_EQ(Stops(updates[0]), Stops(Updates(FeedLine()).at(0)));
  EXPECT_THAT(
      Stops(Updates(line, R"({"cancellation": {"train": "1"}})").at(0)),
      ElementsAre("0 a1 SKIPPED", "5 b1 24:01:00+0 24:02:00+0", "9 c1 24:10:00+0 24:10:00+0"));
}

TEST(TripUpdates, KeepATripForAnHourAfterItsTimetabledAndItsScheduledEnd) {
  const auto is_listed = [](const std::string& events, const std::string& now) {
    v1::Schedule schedule = Solve(FeedLine(), events);
    schedule.set_now(now);
    return Decode(FeedLine(), schedule).contains("entity");
  };
  EXPECT_TRUE(is_listed(kLate, "25:13:00"));
  EXPECT_FALSE(is_listed(kLate, "25:13:01"));
  EXPECT_TRUE(is_listed(R"({"cancellation": {"train": "1"}})", "25:10:00"));
  EXPECT_FALSE(is_listed(R"({"cancellation": {"train": "1"}})", "25:10:01"));
}

TEST(TripUpdates, RefuseTheScheduleOfAnotherTimetable) {
  v1::Timetable other = FeedLine();
  AddCopy(other, 6);
  EXPECT_THROW(realtime::TripUpdates(FeedLine(), Solve(other, "[]"), {}), client::DayReplaced);
}

TEST(TripUpdates, HaveTheFeedsNamesAfterTheServerIsKilledAndRestarted) {
  v1::Timetable line = FeedLine();
  line.mutable_trains(0)->mutable_gtfs()->set_start_time("23:50:00");
  const ScratchFolder data;
  std::optional<ServerProcess> server;
  const auto start = [&] { server.emplace(std::vector<std::string>{"--data-dir", data.path()}); };
  const auto run = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--server", server->address()});
    return RunClient(arguments, {.input = text::ToJson(line)});
  };
  start();
  ASSERT_THAT(run({"load", "-"}), Prints("Loaded"));
  ASSERT_THAT(run({"report", "delay", "1", "ab", "3m"}), Prints("Accepted"));
  server->Kill();
  start();
  const auto kept = FromJson<v1::Timetable>(run({"history", "timetable"}).out);
  EXPECT_EQ(text::ToJson(kept), text::ToJson(line));
  EXPECT_EQ(Decode(kept, FromJson<v1::Schedule>(run({"show", "--json"}).out)),
            Decode(line, Solve(line, kLate)));
}

}  // namespace
}  // namespace meetpass::test
