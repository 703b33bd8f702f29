#include <gmock/gmock.h>
#include <sys/resource.h>

#include <filesystem>
#include <future>
#include <set>

#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

// The real program with the real solver.
namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using text::ToJson;
using Update = v1::WatchScheduleResponse;

class Process : public testing::Test {
 protected:
  // The example line, on disk.
  std::vector<std::string> Durable() const {
    return {"--timetable", kExampleLine, "--data-dir", folder.path() / "data"};
  }

  static void ExpectExit(const std::vector<std::string>& arguments, int status,
                         const std::string& words) {
    ServerProcess server(arguments);
    EXPECT_THAT(server.output(), HasSubstr(words));
    EXPECT_EQ(server.Terminate(), status) << server.output();
  }

  ScratchFolder folder;
};

TEST_F(Process, ReschedulesAndLogsEachEventAndRevision) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  const v1::Summary summary = caller.Report(Late("a")).schedule().summary();
  EXPECT_EQ(summary.total_delay().seconds(), 26520);
  EXPECT_EQ(summary.quality(), v1::QUALITY_OPTIMAL);
  EXPECT_THROW(caller.Report(Late("b", 60, "\x1b[2J\nforged")), std::runtime_error);

  EXPECT_EQ(server.Terminate(), 0);
  EXPECT_THAT(server.output(),
              AllOf(HasSubstr("event 1 (a): 110 needs 10m longer in Conversano - Cast"),
                    HasSubstr("after event 1: optimal"), HasSubstr("forged"),
                    Not(HasSubstr("\x1b")), Not(HasSubstr("\nforged"))));
}

TEST_F(Process, ResumesTheDayWhenStartedWithTheSameTimetable) {
  ServerProcess first(Durable());
  const std::string before = ToJson(Caller(first.address()).Report(Late("a")).schedule());
  EXPECT_EQ(first.Terminate(), 0);

  ServerProcess second(Durable());
  const Caller caller(second.address());
  EXPECT_EQ(ToJson(caller.Schedule()), before);
  EXPECT_TRUE(caller.Report(Late("a")).duplicate());
  EXPECT_EQ(caller.Report(Late("b", 60)).schedule().event_sequence(), 2);
  EXPECT_THAT(second.output(), Not(HasSubstr(" error ")));
}

TEST_F(Process, ReplacesADayWithEventsOnlyWhenToldAndAbleToStart) {
  {
    ServerProcess server(Durable());
    Caller(server.address()).Report(Late("a"));
  }
  const std::string data = folder.path() / "data";
  const std::string other = folder.Write("other.json", ToJson(ExampleLine("other")));
  const std::string next = folder.Write("next.json", ToJson(NextDay()));
  ExpectExit({"--data-dir", data, "--timetable", other, "--timetable", next}, 2, "--replace");
  const ServerProcess occupant;
  ExpectExit({"--data-dir", data, "--timetable", next, "--replace", "--listen", occupant.address()},
             1, "the port is in use");
  {
    ServerProcess server({"--data-dir", data});
    EXPECT_EQ(Caller(server.address()).Schedule().event_sequence(), 1);
  }
  ServerProcess server({"--data-dir", data, "--timetable", next, "--replace"});
  EXPECT_EQ(Caller(server.address()).Schedule().event_sequence(), 0);
}

TEST_F(Process, LosesNoAcknowledgedEventAndNoSeenRevisionWhenKilled) {
  std::set<std::string> acknowledged;
  v1::Schedule copy;
  for (int round = 1; round <= 5; ++round) {
    ServerProcess server(Durable());
    const Caller caller(server.address());
    ASSERT_GE(caller.Schedule().revision(), copy.revision());
    for (const std::string& id : acknowledged) {
      ASSERT_TRUE(caller.Report(Late(id, 1), false).duplicate());
    }

    const auto watch = caller.Watch(copy.revision());
    auto feeder = std::async(std::launch::async, [&] {
      for (int i = 0;; ++i) {
        const std::string id = std::to_string(round) + "-" + std::to_string(i);
        acknowledged.insert(caller.Report(Late(id, 1), false).event_id());
      }
    });
    for (int seen = 0; const auto update = watch->Read<Update>();) {
      EXPECT_GT(update->schedule().revision(), copy.revision());
      Merge(*update, copy);
      if (++seen == 2 + round) server.Kill();
    }
    EXPECT_THROW(feeder.get(), std::runtime_error);
  }

  ServerProcess server(Durable());
  const Caller caller(server.address());
  const auto watch = caller.Watch(copy.revision());
  const v1::Schedule last = caller.Report(Late("last", 1)).schedule();
  EXPECT_GT(last.event_sequence(), acknowledged.size());
  while (copy.revision() < last.revision()) Merge(watch->Read<Update>().value(), copy);
  EXPECT_EQ(ToJson(copy), ToJson(last));
}

TEST_F(Process, RefusesEventsWhileItsFilesCannotGrowAndLosesNothing) {
  {
    ServerProcess server(Durable());
    const Caller caller(server.address());
    caller.Report(Late("a"));
    rlimit normal{};
    ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, nullptr, &normal), 0);
    const rlimit tight{1, normal.rlim_max};
    ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, &tight, nullptr), 0);
    EXPECT_THAT([&] { caller.Report(Late("b")); },
                testing::ThrowsMessage<std::runtime_error>(StartsWith("UNAVAILABLE")));
    ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, &normal, nullptr), 0);
    EXPECT_EQ(caller.Report(Late("b", 60), false).sequence(), 2);
  }
  ServerProcess server(Durable());
  EXPECT_TRUE(Caller(server.address()).Report(Late("b", 60), false).duplicate());
}

TEST_F(Process, LosesNothingWhenKilledAfterTheDiskFilledUpInMidWrite) {
  std::uint64_t acknowledged = 0;
  {
    ServerProcess server(Durable());
    const Caller caller(server.address());
    rlimit limit{};
    ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, nullptr, &limit), 0);
    limit.rlim_cur = std::filesystem::file_size(folder.path() / "data/meetpass.db-wal") + 50'000;
    ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, &limit, nullptr), 0);
    EXPECT_THAT(
        [&] {
          while (acknowledged < 100) acknowledged = caller.Report(Late("", 1), false).sequence();
        },
        testing::ThrowsMessage<std::runtime_error>(HasSubstr("nothing was changed")));
    EXPECT_LE(caller.Schedule().event_sequence(), acknowledged);
    server.Kill();
  }
  ASSERT_GT(acknowledged, 0);
  ServerProcess server(Durable());
  EXPECT_EQ(Caller(server.address()).Report(Late("next", 1)).sequence(), acknowledged + 1);
}

TEST_F(Process, ReportsADamagedDatabaseAndLeavesItAndItsJournalUntouched) {
  ServerProcess(Durable()).Terminate();
  {
    ServerProcess server(Durable());
    Caller(server.address()).Report(Late("a"));
    server.Kill();
  }
  const std::string damaged = folder.Read("data/meetpass.db").replace(4096, 4096, 4096, 'x');
  const std::string journal = folder.Read("data/meetpass.db-wal");
  ASSERT_FALSE(journal.empty());
  folder.Write("data/meetpass.db", damaged);
  ExpectExit(Durable(), 1, "is damaged");
  EXPECT_TRUE(folder.Read("data/meetpass.db") == damaged);
  EXPECT_TRUE(folder.Read("data/meetpass.db-wal") == journal);
}

TEST_F(Process, StopsAWhatIfWhenItsCallerLeavesOrAtShutdown) {
  ServerProcess server({"--timetable", kExampleLine, "--time-limit", "1h"});
  const Caller caller(server.address());
  auto endless = FromJson<v1::WhatIfRequest>(
      R"({"settings": {"method": "METHOD_REFERENCE", "objective": "OBJECTIVE_DELAYED_MOVEMENTS"}})");
  *endless.add_events() = Late("a", 3000);
  const auto has_room = [&] { return caller.Status("WhatIf", v1::WhatIfRequest()) == "OK"; };
  // The server runs four at once, and any of these may be the one that finds no room.
  std::vector<std::unique_ptr<Stream>> calls;
  ASSERT_TRUE(Eventually([&] {
    calls.push_back(caller.Send("WhatIf", endless));
    return !has_room();
  }));
  EXPECT_EQ(caller.Report(Late("b")).sequence(), 1);

  calls.resize(1);
  EXPECT_TRUE(Eventually(has_room));
  auto status = std::async(std::launch::async, [&] { return server.Terminate(); });
  EXPECT_THAT(calls.front()->Finish(), StartsWith("UNAVAILABLE"));
  EXPECT_EQ(status.get(), 0);
}

TEST_F(Process, FollowsTheWallClockIfItsConfigFileSaysSo) {
  const std::string config = folder.Write("meetpass.toml", "clock = \"wall\"\n");
  v1::Timetable line = ExampleLine();
  line.set_service_date("2999-01-01");
  ServerProcess server({"--config", config, "--timetable", folder.Write("a.json", ToJson(line))});
  EXPECT_EQ(Caller(server.address()).Schedule().now(), "00:00:00");
  line.clear_time_zone();
  ExpectExit({"--clock", "wall", "--timetable", folder.Write("b.json", ToJson(line))}, 2,
             "timeZone");
  ExpectExit({"--clock", "sun"}, 2, "--clock");
}

TEST_F(Process, ShutsDownWithEveryKindOfCallOpenAndASolveRunning) {
  ServerProcess server({"--timetable", kExampleLine, "--time-limit", "1h"});
  const Caller caller(server.address());
  const auto stalled = caller.Watch();
  for (int i = 0; i < 10; ++i) caller.Put(ExampleLine(), true);
  const auto watch = caller.Watch();
  ASSERT_TRUE(watch->ReadBytes());
  // An empty message is a health request for the whole server, and 08 01 says SERVING.
  const auto health = caller.Send("/grpc.health.v1.Health/Watch", v1::ListTerritoriesRequest());
  EXPECT_EQ(health->ReadBytes(), "\x08\x01");
  const Stream reflection =
      caller.Open("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");

  Stream feed = caller.Open("FeedEvents");
  v1::FeedEventsRequest event;
  *event.mutable_event() = Late("a", 3000);
  feed.Write(event);
  ASSERT_TRUE(feed.ReadBytes());
  const auto wait = caller.Send("UpdateSettings",
                                FromJson<v1::UpdateSettingsRequest>(R"({"wait": true, "settings": {
          "method": "METHOD_REFERENCE", "objective": "OBJECTIVE_DELAYED_MOVEMENTS"}})"));
  ASSERT_TRUE(Eventually(
      [&] { return caller.Schedule().summary().objective() == v1::OBJECTIVE_DELAYED_MOVEMENTS; }));

  auto status = std::async(std::launch::async, [&] { return server.Terminate(); });
  const auto shutting_down = StartsWith("UNAVAILABLE");
  EXPECT_THAT(watch->Finish(), shutting_down);
  EXPECT_THAT(feed.Finish(), shutting_down);
  EXPECT_THAT(wait->Finish(), shutting_down);
  EXPECT_EQ(status.get(), 0);
  EXPECT_THAT(server.output(), HasSubstr("stopped"));
}

TEST_F(Process, TakesSettingsFromAConfigFileWithFlagsOverIt) {
  const std::string config = folder.Write(
      "meetpass.toml", "\xEF\xBB\xBFtimetable = [\"" + std::string(kExampleLine) +
                           "\"]\r\n# Ours\r\nhorizon = \"3h\"\r\nmax-delay = \"1h\"\r\n"
                           "Buffer_Allowance =\u00a025\r\n");
  ServerProcess server({"--config", config, "--max-delay", "2h", "--objective", "final-delay"});
  const v1::Settings settings =
      Caller(server.address())
          .Call<v1::GetSettingsResponse>("GetSettings", v1::GetSettingsRequest())
          .settings();
  EXPECT_EQ(settings.horizon().seconds(), 3 * 3600);
  EXPECT_EQ(settings.max_delay().seconds(), 2 * 3600);
  EXPECT_EQ(settings.buffer_allowance(), 25);
  EXPECT_EQ(settings.objective(), v1::OBJECTIVE_FINAL_DELAY);
}

TEST_F(Process, ExplainsWhyItWillNotStart) {
  ExpectExit({"--version"}, 0, "meetpass-server ");
  ExpectExit({"--help"}, 0, "Examples:");
  ExpectExit({"--colour"}, 2, "--colour");
  ExpectExit({"--listen", "50051"}, 2, "HOST:PORT");
  ExpectExit({"--listen", "127.0.0.1:65536"}, 2, "65535");
  ExpectExit({"--threads", "-1"}, 2, "--threads");
  ExpectExit({"--objective", "speed"}, 2, "total-delay");
  ExpectExit({"--time-limit", "10"}, 2, "has no unit");
  ExpectExit({"--log-level", "loud"}, 2, "loud");
  ExpectExit({"--config", folder.path() / "absent.toml"}, 2, "absent.toml");
  ExpectExit({"--config", folder.Write("typo.toml", "datadir = \"x\"\n")}, 2, "datadir");
  ExpectExit({"--timetable", folder.path() / "absent.json"}, 2, "absent.json");
  ExpectExit({"--timetable", folder.Write("empty.json", "")}, 2, "empty.json");
  ExpectExit({"--timetable", folder.Write("odd.json", R"({"colour": 1})")}, 2, "colour");
  ExpectExit({"--timetable", kExampleLine, "--timetable", kExampleLine}, 2, "both for territory");
  ExpectExit({"--data-dir", folder.Write("file", "")}, 1, "cannot use the data folder");
}

}  // namespace
}  // namespace meetpass::test
