// How a server tells others of its state: logs, metrics, health, heartbeats and systemd.

#include <gmock/gmock.h>
#include <httplib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

bool Says(const std::string& text, const std::string& words) {
  return text.find(words) != std::string::npos;
}

std::string Scrape(const ServerProcess& server) {
  const std::string log = server.output();
  const size_t begin = log.find("http://127.0.0.1:");
  const auto page =
      httplib::Client(log.substr(begin, log.find("/metrics", begin) - begin)).Get("/metrics");
  return page ? page->body : "";
}

// Minus one if there is no such series.
double Value(const std::string& page, const std::string& series) {
  const size_t at = page.find('\n' + series + ' ');
  return at == std::string::npos ? -1 : std::stod(page.substr(at + series.size() + 2));
}

// An empty message asks about the whole server, and 08 01 says SERVING.
bool IsServing(const Caller& caller) {
  return caller.Send("/grpc.health.v1.Health/Check", v1::BackupRequest())->ReadBytes() ==
         "\x08\x01";
}

TEST(Logs, AreAllJsonOnRequestWhateverAClientSends) {
  ServerProcess server({"--timetable", kExampleLine, "--log-format", "json"});
  EXPECT_THROW(Caller(server.address()).Report(Late("a", 60, "\"},\\\n{")), std::runtime_error);
  ServerProcess rival({"--listen", server.address(), "--log-format", "json"});
  EXPECT_EQ(rival.Wait(), 1);
  EXPECT_EQ(server.Terminate(), 0);

  std::string said;
  std::istringstream lines(server.output() + rival.output());
  for (std::string line; std::getline(lines, line);) {
    const auto entry = nlohmann::json::parse(line);
    EXPECT_THAT(entry.at("time").get<std::string>(), testing::EndsWith("Z"));
    said += entry.at("level").get<std::string>() + " " + entry.at("message").get<std::string>();
  }
  EXPECT_THAT(said, HasSubstr("warning ReportEvent refused: "));
  EXPECT_THAT(said, HasSubstr("critical cannot listen on"));
}

TEST(Metrics, CountWhatHappensAndForgetADeletedTerritory) {
  ServerProcess server({"--timetable", kExampleLine, "--metrics", "0"});
  const Caller caller(server.address());
  const auto watch = caller.Watch();
  ASSERT_TRUE(watch->ReadBytes());
  caller.Report(Late("a"));
  caller.Report(Late("a"));
  caller.Report(Late("b", 60));
  EXPECT_THROW(caller.Report(Late("a", 1)), std::runtime_error);

  const std::string page = Scrape(server);
  const auto value = [&](const std::string& name) {
    return Value(page, "meetpass_" + name + R"({territory="fse-line-1"})");
  };
  EXPECT_EQ(value("events_total"), 2);
  EXPECT_EQ(value("solve_seconds_count"), 2);
  EXPECT_EQ(value("event_to_publish_seconds_count"), 2);
  EXPECT_GT(value("event_to_publish_seconds_sum"), 0);
  EXPECT_EQ(value("gap_ratio"), 0);
  EXPECT_EQ(value("subscribers"), 1);
  EXPECT_GT(value("last_event_age_seconds"), 0);
  EXPECT_EQ(Value(page, R"(meetpass_refusals_total{rpc="ReportEvent",code="ALREADY_EXISTS"})"), 1);
  EXPECT_EQ(Value(page, "meetpass_worker_restarts_total"), 0);

  caller.Status("UpdateSettings",
                FromJson<v1::UpdateSettingsRequest>(
                    R"({"wait": true, "settings": {"method": "METHOD_KEEP_ORDER"}})"));
  caller.Report(Late("c", 3000));
  EXPECT_GT(Value(Scrape(server), R"(meetpass_gap_ratio{territory="fse-line-1"})"), 0);

  caller.Status("DeleteTerritory",
                FromJson<v1::DeleteTerritoryRequest>(R"({"territory": "fse-line-1"})"));
  EXPECT_THAT(Scrape(server), testing::AllOf(HasSubstr("meetpass_"), Not(HasSubstr("fse-line-1"))));
}

TEST(Metrics, CountWorkersThatDie) {
  ServerProcess server({"--timetable", kExampleLine, "--metrics", "0", "--method", "cbc"},
                       {"MEETPASS_CBC_WORKER=/bin/false"});
  Caller(server.address()).Report(Late("a"));
  EXPECT_GE(Value(Scrape(server), "meetpass_worker_restarts_total"), 3);
}

TEST(Health, FollowsStorageWithNoRequestToShowIt) {
  const ScratchFolder folder;
  ServerProcess server(
      {"--timetable", kExampleLine, "--data-dir", folder.path(), "--metrics", "0"});
  const Caller caller(server.address());
  EXPECT_TRUE(IsServing(caller));
  rlimit normal{};
  ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, nullptr, &normal), 0);
  const rlimit tight{1, normal.rlim_max};
  ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, &tight, nullptr), 0);
  EXPECT_TRUE(Eventually([&] { return !IsServing(caller); }));
  EXPECT_EQ(Value(Scrape(server), "meetpass_storage_healthy"), 0);
  ASSERT_EQ(prlimit(server.pid(), RLIMIT_FSIZE, &normal, nullptr), 0);
  EXPECT_TRUE(Eventually([&] { return IsServing(caller); }));
}

TEST(Health, FailsAndNothingIsAcknowledgedOnceTheDatabaseIsGone) {
  const ScratchFolder folder;
  ServerProcess server({"--timetable", kExampleLine, "--data-dir", folder.path()});
  const Caller caller(server.address());
  std::filesystem::remove(folder.path() / "meetpass.db");
  EXPECT_THAT([&] { caller.Report(Late("a")); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("was moved or deleted")));
  EXPECT_TRUE(Eventually([&] { return !IsServing(caller); }));
}

TEST(Heartbeats, ComeOnAQuietStreamThatAsksForThem) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  const auto watch = [&](const char* json) {
    return caller.Send("WatchSchedule", FromJson<v1::WatchScheduleRequest>(json));
  };
  const auto plain = watch(R"({"afterRevision": 1})");
  const auto beating = watch(R"({"afterRevision": 1, "heartbeat": "1s"})");
  for (int beat = 0; beat < 2; ++beat) {
    EXPECT_EQ(text::ToJson(beating->Read<v1::WatchScheduleResponse>().value()),
              R"({"heartbeat":true})");
  }
  caller.Report(Late("a"));
  EXPECT_TRUE(plain->Read<v1::WatchScheduleResponse>().value().snapshot());
  EXPECT_THAT(watch(R"({"heartbeat": "0.001s"})")->Finish(), StartsWith("INVALID_ARGUMENT"));
}

TEST(Heartbeats, TellWatchOfAFrozenServer) {
  ServerProcess server({"--timetable", kExampleLine});
  const ChildProcess watch(
      "meetpass", {"watch", "--json", "--heartbeat", "1s", "--server", server.address()}, {});
  ASSERT_TRUE(Eventually([&] { return !watch.out().empty(); }));
  server.Pause();
  EXPECT_TRUE(Eventually([&] { return Says(watch.err(), "no heartbeat"); })) << watch.err();
  server.Resume();
  Caller(server.address()).Report(Late("a"));
  EXPECT_TRUE(Eventually([&] { return Says(watch.out(), R"("eventSequence":"1")"); }));
  EXPECT_THAT(watch.out(), Not(HasSubstr("heartbeat")));
}

TEST(ServiceManager, HearsWhenTheServerIsReadyAndWhenItStops) {
  const ScratchFolder folder;
  const std::string path = folder.path() / "notify";
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const int manager = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  ASSERT_EQ(bind(manager, reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
  EXPECT_EQ(ServerProcess({}, {"NOTIFY_SOCKET=" + path}).Terminate(), 0);
  for (const char* state : {"READY=1", "STOPPING=1"}) {
    std::array<char, 64> heard{};
    recv(manager, heard.data(), heard.size() - 1, MSG_DONTWAIT);
    EXPECT_STREQ(heard.data(), state);
  }
  close(manager);
}

}  // namespace
}  // namespace meetpass::test
