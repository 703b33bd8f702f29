// Configuration, retention, and the store's commits.

#include <SQLiteCpp/Database.h>
#include <gmock/gmock.h>

#include <future>
#include <set>

#include "server/storage/group_commit.h"
#include "server/storage/sqlite_store.h"
#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Configuration, FlagsOutrankTheEnvironmentWhichOutranksTheFile) {
  const ScratchFolder folder;
  const std::string file =
      folder.Write("a.toml", "horizon = \"1h\"\nmax-delay = \"1h\"\nbuffer = \"1m\"\n");
  ServerProcess server({"--timetable", kExampleLine, "--horizon", "3h"},
                       {"MEETPASS_SERVER_CONFIG=" + file, "MEETPASS_SERVER_HORIZON=2h",
                        "MEETPASS_SERVER_MAX_DELAY=2h", "MEETPASS_SERVER_DATADIR=x"});
  const v1::Settings settings =
      Caller(server.address())
          .Call<v1::GetSettingsResponse>("GetSettings", v1::GetSettingsRequest())
          .settings();
  EXPECT_EQ(settings.horizon().seconds(), 3 * 3600);
  EXPECT_EQ(settings.max_delay().seconds(), 2 * 3600);
  EXPECT_EQ(settings.buffer().seconds(), 60);
  EXPECT_THAT(server.output(), HasSubstr("MEETPASS_SERVER_DATADIR is not an option"));
}

TEST(Configuration, ThatWouldBeMisreadIsRefused) {
  const ScratchFolder folder;
  const auto expect_refusal = [](const std::string& variable, const std::string& words) {
    ServerProcess server({}, {"MEETPASS_SERVER_" + variable});
    EXPECT_EQ(server.Terminate(), 2) << variable;
    EXPECT_THAT(server.output(), HasSubstr(words));
  };
  expect_refusal("CONFIG=" + folder.Write("a", "data-dir = \"line#1\"\n"), "no closing quote");
  expect_refusal("CONFIG=" + folder.Write("b", "threads = 1\nclock = \"wall\"\nthreads = 2\n"),
                 "given twice");
  expect_refusal("CONFIG=" + (folder.path() / "absent").string(), "absent");
  expect_refusal("TOKENS=", "is empty");
  expect_refusal("MAX_EVENTS=0", "--max-events");
  expect_refusal("MAX_EVENTS=010", "--max-events");
  expect_refusal("RETENTION=30", "30d");
  expect_refusal("RETENTION=0d", "--retention");
}

TEST(Retention, PrunesEndedDaysWholeAndKeepsTheCurrentOne) {
  const ScratchFolder folder;
  const auto store = server::OpenSqliteStore(folder.path());
  const auto start_day = [&](const char* territory, std::uint64_t revision) {
    return store->StartDay({.territory = territory, .first = {.revision = revision}});
  };
  const auto prune = [&](std::chrono::hours from_now) {
    while (store->Prune(std::chrono::system_clock::now() + from_now).more) continue;
  };
  const server::DayId old = start_day("a", 1);
  for (std::uint64_t i = 1; i <= 250; ++i) store->AppendEvent(old, {.sequence = i});
  start_day("a", 2);
  const server::DayId current = start_day("a", 3);
  store->AppendEvent(current, {.sequence = 1});
  start_day("b", 1);

  prune(std::chrono::hours(-1));
  EXPECT_EQ(store->Days("a").size(), 3);
  prune(std::chrono::hours(1));
  ASSERT_EQ(store->Days("a").size(), 1);
  EXPECT_EQ(store->Days("a").front().id, current);
  SQLite::Database db((folder.path() / "meetpass.db").string());
  EXPECT_EQ(db.execAndGet("SELECT count(*) FROM events").getInt(), 1);
  EXPECT_EQ(db.execAndGet("SELECT count(*) FROM revisions").getInt(), 2);
  EXPECT_EQ(db.execAndGet("SELECT count(*) FROM days").getInt(), 2);
}

TEST(Retention, IsAppliedWhileTheServerRuns) {
  ServerProcess server({"--timetable", kExampleLine, "--retention", "1s"});
  const Caller caller(server.address());
  caller.Put(NextDay());
  EXPECT_TRUE(Eventually([&] {
    return caller.Call<v1::ListDaysResponse>("ListDays", v1::ListDaysRequest()).days_size() == 1;
  }));
  v1::GetScheduleRequest first;
  first.set_revision(1);
  EXPECT_THAT(caller.Status("GetSchedule", first), StartsWith("NOT_FOUND"));
  EXPECT_EQ(caller.Report(Late("a")).sequence(), 1);
}

TEST(GroupCommit, TellsEachWriterTheFateOfItsOwnWrite) {
  std::vector<int> written;
  std::set<int> committed;
  int commits = 0;
  server::GroupCommit group([&](std::span<const server::GroupCommit::Write* const> writes) {
    written.clear();
    for (const auto* write : writes) (*write)();
    std::this_thread::yield();
    if (++commits % 3 == 0) throw server::StorageError("the disk is full");
    committed.insert(written.begin(), written.end());
  });
  std::vector<std::future<std::set<int>>> writers;
  writers.reserve(8);
  for (int writer = 0; writer < 8; ++writer) {
    writers.push_back(std::async(std::launch::async, [&, writer] {
      std::set<int> done;
      for (int item = 100 * writer; item < 100 * writer + 50; ++item) {
        try {
          group.Run([&] { written.push_back(item); });
          done.insert(item);
        } catch (const server::StorageError&) {
        }
      }
      return done;
    }));
  }
  std::set<int> acknowledged;
  for (auto& writer : writers) acknowledged.merge(writer.get());
  EXPECT_EQ(acknowledged, committed);
  EXPECT_THAT(committed.size(), testing::AllOf(testing::Gt(0), testing::Lt(400)));
}

}  // namespace
}  // namespace meetpass::test
