// `meetpass simulate` and `meetpass replay`, against the real server.

#include <gmock/gmock.h>

#include <csignal>
#include <set>

#include "meetpass/v1/service.pb.h"
#include "tests/client/cli/client_checks.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

constexpr const char* kLateAt805 =
    R"({"id": "a", "time": "8:05", "disturbance": {"train": "110", "segment": "b11", "duration": "600s"}})"
    "\n";

class FeedCommands : public testing::Test {
 protected:
  Words With(Words arguments) const {
    arguments.insert(arguments.end(), {"--server", server_->address()});
    return arguments;
  }
  Outcome Run(const Words& arguments, const std::string& input = "") const {
    return RunClient(With(arguments), {.input = input});
  }
  Outcome SimulateMorning(Words arguments) const {
    arguments.insert(arguments.begin(),
                     {"simulate", "--speed", "max", "--from", "7:00", "--until", "9:00"});
    return Run(arguments);
  }
  std::uint64_t Events() const {
    const Outcome listed = Run({"territories", "--json"});
    return FromJson<v1::ListTerritoriesResponse>(listed.out).territories(0).events();
  }
  void StartAfresh() const { ASSERT_EQ(Run({"load", kExampleLine, "--replace"}).status, 0); }
  void Restart(Words arguments) {
    arguments.insert(arguments.end(),
                     {"--timetable", kExampleLine, "--listen", server_->address()});
    server_->Kill();
    server_.emplace(arguments);
  }

  ScratchFolder folder_;
  const std::string record_ = folder_.path() / "day.jsonl";
  const std::string data_ = folder_.path() / "data";
  std::optional<ServerProcess> server_{
      std::in_place, Words{"--timetable", kExampleLine, "--time-limit", "1s", "--threads", "1"}};
};

std::string TrainsOf(const Outcome& outcome) {
  v1::Schedule trains;
  *trains.mutable_trains() = FromJson<v1::Schedule>(outcome.out).trains();
  return trains.DebugString();
}

TEST_F(FeedCommands, AWholeDayIsReplayedToTheSameEndFromItsRecordOrItsHistory) {
  const Outcome day = Run({"simulate", "--speed", "max", "--record", record_, "--json"});
  ASSERT_EQ(day.status, 0) << day.err;
  EXPECT_THAT(day.err, AllOf(HasSubstr("events, total delay"), Not(HasSubstr("refused"))));
  const std::uint64_t events = Events();
  EXPECT_GT(events, 600);
  EXPECT_EQ(FromJson<v1::Schedule>(day.out).event_sequence(), events);
  const std::string history = Run({"history", "events", "--export"}).out;

  StartAfresh();
  EXPECT_EQ(TrainsOf(Run({"replay", record_, "--json"})), TrainsOf(day));
  EXPECT_EQ(Events(), events);
  EXPECT_THAT(Run({"replay", "-", "--no-wait"}, history),
              Prints(": 0 accepted, " + std::to_string(events) + " there already, 0 refused."));
}

TEST_F(FeedCommands, SimulateReportsOnlyBetweenFromAndUntil) {
  const Outcome outcome = SimulateMorning({"--record", record_, "--duplicates", "50"});
  EXPECT_THAT(outcome, Prints("Simulated fse-line-1 with seed 1 until 0"));
  const std::vector<v1::Event> events = text::ParseEvents(folder_.Read("day.jsonl"));
  std::set<std::string> ids;
  for (const v1::Event& event : events) {
    ids.insert(event.id());
    EXPECT_GE(event.time(), "07:00:00");
    EXPECT_LE(event.time(), "09:00:00");
  }
  EXPECT_EQ(ids.size(), Events());
  EXPECT_GT(events.size(), ids.size());
  EXPECT_THAT(outcome.out, ContainsRegex("Events accepted +" + std::to_string(ids.size()) + "\n"));
}

TEST_F(FeedCommands, TheSeedChoosesTheDay) {
  const auto record = [&](const std::string& seed) {
    StartAfresh();
    EXPECT_EQ(SimulateMorning({"--seed", seed, "--record", record_}).status, 0);
    return folder_.Read("day.jsonl");
  };
  const std::string first = record("3");
  EXPECT_EQ(record("3"), first);
  EXPECT_NE(record("4"), first);
}

TEST_F(FeedCommands, SimulateLeavesADayWithEventsAndItsRecordAlone) {
  folder_.Write("day.jsonl", kLateAt805);
  ASSERT_THAT(Run({"replay", record_}), Prints("1 accepted"));
  EXPECT_THAT(SimulateMorning({"--record", record_}),
              Refuses("the day of fse-line-1 already has 1 event; start it afresh with"));
  EXPECT_EQ(Events(), 1);
  EXPECT_EQ(folder_.Read("day.jsonl"), kLateAt805);
}

TEST_F(FeedCommands, CtrlCEndsASimulationWithItsSummaryAndAWholeRecord) {
  ClientProcess client(With({"simulate", "--speed", "0.01", "--late", "0", "--reordered", "0",
                             "--duplicates", "0", "--record", record_}));
  ASSERT_TRUE(Eventually([&] { return Events() > 0; }));
  EXPECT_EQ(client.Signal(SIGINT), 0);
  EXPECT_THAT(client.err(), HasSubstr("interrupted"));
  EXPECT_THAT(client.out(), ContainsRegex("Trains arrived +0\n"));
  EXPECT_EQ(text::ParseEvents(folder_.Read("day.jsonl")).size(), Events());
}

TEST_F(FeedCommands, SimulateOutlastsARestartOfTheServer) {
  Restart({"--data-dir", data_});
  ClientProcess client(With({"simulate", "--speed", "max", "--until", "12:00"}));
  ASSERT_TRUE(Eventually([&] { return !client.err().empty(); }));
  client.Pause();
  Restart({"--data-dir", data_});
  client.Resume();
  EXPECT_EQ(client.Wait(), 0) << client.err();
  EXPECT_THAT(client.out(), ContainsRegex("Trains arrived +1[0-9]\n"));
}

TEST_F(FeedCommands, SimulateFollowsWhatOthersReportMeanwhile) {
  ClientProcess client(With({"simulate", "--speed", "max", "--record", record_}));
  ASSERT_TRUE(Eventually([&] { return Events() > 0; }));
  client.Pause();
  const std::string news = R"([{"cancellation": {"train": "148"}},
      {"extraTrain": {"id": "900", "direction": "DIRECTION_ODD", "movements": [
        {"segment": "b1", "start": "20:00", "end": "20:05"}]}}])";
  EXPECT_THAT(Run({"replay", "-"}, news), Prints("2 accepted"));
  client.Resume();
  EXPECT_EQ(client.Wait(), 0) << client.err();
  std::set<std::string> trains;
  for (const v1::Event& event : text::ParseEvents(folder_.Read("day.jsonl"))) {
    trains.insert(event.position().train());
  }
  EXPECT_THAT(trains, AllOf(Contains("146"), Not(Contains("148")), Not(Contains("900"))));
}

TEST_F(FeedCommands, ReplayReportsARefusalAndGoesOn) {
  const std::string unknown =
      R"({"disturbance": {"train": "999", "segment": "b1", "until": "9:00"}})";
  const Outcome outcome = Run({"replay", "-"}, unknown + "\n" + kLateAt805 + kLateAt805);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, ContainsRegex("event number 1 was refused: .*999"));
  EXPECT_THAT(outcome.out,
              HasSubstr("Sent 3 events to fse-line-1: 1 accepted, 1 there already, 1 refused."));
}

TEST_F(FeedCommands, ReplayWaitsForAnEventsTimeUntilCtrlC) {
  const std::string lifted = R"({"time": "20:00", "withdrawal": {"event": "a"}})";
  ClientProcess client(With({"replay", "-", "--speed", "1"}), {.input = kLateAt805 + lifted});
  ASSERT_TRUE(Eventually([&] { return Events() > 0; }));
  EXPECT_EQ(client.Signal(SIGINT), 0);
  EXPECT_THAT(client.out(), HasSubstr("Sent 1 event to"));
  EXPECT_EQ(Events(), 1);
}

TEST_F(FeedCommands, RefuseBadInputBeforeSendingAnything) {
  EXPECT_THAT(Run({"simulate", "--speed", "0"}), Refuses(R"(--speed "0" is neither max nor)"));
  EXPECT_THAT(Run({"simulate", "--speed", "nan"}), Refuses("--speed"));
  EXPECT_THAT(Run({"simulate", "--seed", "x"}), Refuses(R"(--seed "x" is not a number)"));
  EXPECT_THAT(Run({"simulate", "--late", "101"}), Refuses("from 0 to 100"));
  EXPECT_THAT(Run({"simulate", "--from", "9:00", "--until", "8:00"}),
              Refuses("is not after 09:00"));
  EXPECT_THAT(Run({"simulate", "--record", data_ + "/day"}), Refuses("cannot write"));
  EXPECT_THAT(Run({"simulate", "--territory", "elsewhere"}), Refuses("elsewhere"));
  EXPECT_THAT(Run({"replay", record_}), Refuses("day.jsonl"));
  EXPECT_THAT(Run({"replay", "-"}, std::string(kLateAt805) + "{"), Refuses("standard input"));
  EXPECT_EQ(Events(), 0);
}

TEST_F(FeedCommands, FailAtOnceWithoutAServer) {
  server_->Kill();
  EXPECT_THAT(Run({"simulate"}), Fails(1, "no server answers"));
  EXPECT_THAT(Run({"replay", "-"}, kLateAt805), Fails(1, "no server answers"));
}

}  // namespace
}  // namespace meetpass::test
