#include <gmock/gmock.h>

#include <atomic>
#include <filesystem>
#include <future>

#include "server/storage/sqlite_store.h"
#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using text::ToJson;

class Backup : public testing::Test {
 protected:
  std::string Path(const std::string& name) const { return folder.path() / name; }

  int Save(const std::string& address, const std::string& name = "copy.db") const {
    return ChildProcess("meetpass", {"backup", Path(name), "--server", address}, {}).Wait();
  }
  void ExpectRestore(const std::string& name, int status, const std::string& words) const {
    ChildProcess restore("meetpass-server", {"--data-dir", Path("new"), "--restore", Path(name)},
                         {});
    EXPECT_EQ(restore.Wait(), status);
    EXPECT_THAT(restore.err(), HasSubstr(words));
  }

  ScratchFolder folder;
};

TEST_F(Backup, MadeDuringAFeedIsRestoredWithAllThatWasAcknowledged) {
  ServerProcess server({"--timetable", kExampleLine, "--data-dir", Path("data")});
  const Caller caller(server.address());
  const v1::Schedule early = caller.Report(Late("first")).schedule();
  std::atomic<bool> saved = false;
  auto feeder = std::async(std::launch::async, [&] {
    for (int i = 0; !saved && i < 2000; ++i) caller.Report(Late("", 1), false);
  });
  const std::uint64_t before = caller.Report(Late("last", 1), false).sequence();
  EXPECT_EQ(Save(server.address()), 0);
  saved = true;
  feeder.get();

  ExpectRestore("copy.db", 0, "restored");
  ServerProcess restored({"--data-dir", Path("new")});
  const Caller again(restored.address());
  EXPECT_EQ(again.Report(Late("last", 1), false).sequence(), before);
  v1::GetScheduleRequest request;
  request.set_revision(early.revision());
  EXPECT_EQ(ToJson(again.Call<v1::GetScheduleResponse>("GetSchedule", request).schedule()),
            ToJson(early));
  EXPECT_GT(again.Report(Late("next", 1)).schedule().event_sequence(), before);
  ExpectRestore("copy.db", 2, "meetpass.db exists");
}

TEST_F(Backup, OfAServerWithNoDataFolderTakesSeveralChunks) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  for (int day = 0; day < 60; ++day) caller.Put(ExampleLine(), true);
  ASSERT_EQ(Save(server.address()), 0);
  EXPECT_GT(fs::file_size(Path("copy.db")), 1 << 20);
  ExpectRestore("copy.db", 0, "restored");
  EXPECT_EQ(Caller(ServerProcess({"--data-dir", Path("new")}).address()).Schedule().revision(), 61);
}

TEST_F(Backup, ThatIsNotWholeIsNotRestored) {
  ASSERT_EQ(Save(ServerProcess({"--timetable", kExampleLine}).address()), 0);
  const std::string whole = folder.Read("copy.db");
  for (const std::string& bytes :
       {std::string(), whole.substr(0, whole.size() - 1), whole.substr(0, whole.size() - 4096),
        std::string(whole).replace(4096, 4096, 4096, 'x'), std::string(4096, 'x')}) {
    folder.Write("bad.db", bytes);
    ExpectRestore("bad.db", 2, "bad.db");
    EXPECT_TRUE(!fs::exists(Path("new")) || fs::is_empty(Path("new")));
  }
  ExpectRestore("absent.db", 2, "cannot read");
}

TEST_F(Backup, NeverReplacesALiveDatabaseOrAGoodCopyWithLess) {
  ServerProcess server({"--timetable", kExampleLine, "--data-dir", Path("data")});
  EXPECT_EQ(Save(server.address(), "data/meetpass.db"), 2);
  folder.Write("copy.db", "yesterday's");
  fs::remove_all(Path("data"));  // Where the server would make the copy.
  EXPECT_EQ(Save(server.address()), 1);
  EXPECT_EQ(folder.Read("copy.db"), "yesterday's");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST_F(Backup, InSeveralStepsLeavesNothingBehindWhetherStoppedOrNot) {
  const auto store = server::OpenSqliteStore(folder.path());
  store->StartDay({.territory = "a", .timetable = std::string(3 << 20, 'x')});
  EXPECT_FALSE(store->Copy([] { return false; }));
  EXPECT_GT(store->Copy([] { return true; }).value().size, 3 << 20);
  for (const auto& entry : fs::directory_iterator(folder.path())) {
    EXPECT_THAT(entry.path().filename(), testing::StartsWith("meetpass.db"));
  }
}

}  // namespace
}  // namespace meetpass::test
