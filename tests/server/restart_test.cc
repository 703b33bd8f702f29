#include <SQLiteCpp/Database.h>

#include "server/storage/database.h"
#include "tests/server/registry_fixture.h"

namespace meetpass::test {
namespace {

using server::StorageError;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using text::ToJson;

class Restarts : public RegistryFixture {
 protected:
  SQLite::Database Open() {
    return {folder.path() / server::kDatabaseFile, SQLite::OPEN_READWRITE};
  }
  int Count(const std::string& rows) { return Open().execAndGet("SELECT count(*) FROM " + rows); }

  void ExpectRefusedUntouched(const std::string& words) {
    const std::string before = folder.Read(server::kDatabaseFile);
    EXPECT_THAT([&] { Start(); }, ThrowsMessage<StorageError>(HasSubstr(words)));
    Stop();
    EXPECT_TRUE(folder.Read(server::kDatabaseFile) == before);
  }
};

TEST_F(Restarts, ResumeTheDayWithoutSolving) {
  Solved(Late("a"));
  const v1::Schedule before = Solved(Late("b", 60, "107"));
  Restart();
  EXPECT_EQ(ToJson(Latest()), ToJson(before));
  EXPECT_TRUE(Load(ExampleLine()).unchanged);
  EXPECT_TRUE(Line().Report(Late("a")).receipt.duplicate);

  EXPECT_EQ(Solved(Late("c")).revision(), before.revision() + 1);
  EXPECT_THAT(script.TakeCalls(), ElementsAre("new", "apply", "apply", "resume", "apply", "solve"));
}

TEST_F(Restarts, SolveForEventsThatNoRevisionCovers) {
  Solved(Late("a"));
  store->fail_revisions = true;
  const server::Coverage coverage = Line().Report(Late("b")).coverage;
  Restart();
  EXPECT_EQ(Await(coverage).get().summary().final_delay().seconds(), 1200);
  EXPECT_THAT(script.TakeCalls(), ElementsAre("new", "apply", "resume", "apply", "solve"));
}

TEST_F(Restarts, SolveForSettingsThatNoRevisionCovers) {
  store->fail_revisions = true;
  const auto changes = FromJson<v1::Settings>(R"({"objective": "OBJECTIVE_FINAL_DELAY"})");
  const server::Coverage coverage = Line().Configure(changes).coverage;
  Restart();
  EXPECT_EQ(Await(coverage).get().summary().objective(), v1::OBJECTIVE_FINAL_DELAY);
}

TEST_F(Restarts, FinishAnUnfinishedSolve) {
  const server::Coverage coverage = Stall(Late("a"), Pace::kUntilStopped);
  Stop();
  SetPace(Pace::kQuick);
  Start();
  EXPECT_EQ(Await(coverage).get().summary().quality(), v1::QUALITY_OPTIMAL);
}

TEST_F(Restarts, SolveAfreshIfTheSolverRejectsTheStoredSchedule) {
  const std::uint64_t revision = Solved(Late("a")).revision();
  script.refuse_to_resume = true;
  Restart();
  EXPECT_TRUE(Eventually([&] { return Latest().revision() > revision; }));
  EXPECT_EQ(Latest().summary().final_delay().seconds(), 600);
}

TEST_F(Restarts, KeepRevisionsRisingAfterADeletion) {
  const std::uint64_t revision = Solved(Late("a")).revision();
  registry->Delete("fse-line-1");
  Restart();
  EXPECT_TRUE(registry->All().empty());
  EXPECT_EQ(Count("events") + Count("revisions") + Count("days"), 0);
  EXPECT_EQ(Load(ExampleLine()).revision, revision + 1);
}

TEST_F(Restarts, ResumeTheNewDayAndKeepTheOldAsHistory) {
  Solved(Late("a"));
  Load(NextDay(), true);
  Restart();
  EXPECT_EQ(Line().day().events.size(), 0);
  EXPECT_TRUE(Load(NextDay()).unchanged);
  EXPECT_EQ(Count("days"), 2);
  EXPECT_EQ(Count("events"), 1);
  EXPECT_EQ(Count("revisions"), 3);
}

TEST_F(Restarts, RebuildTheScheduleFromChangesAndAnOccasionalWholeRevision) {
  const v1::Timetable timetable = ExampleLine();
  for (int i = 0; i < 250; ++i) {
    const v1::Train& train = timetable.trains(i % timetable.trains_size());
    Solved(Late("", 1 + i, train.id(), train.movements(i % train.movements_size()).segment()));
  }
  const std::string before = ToJson(Latest());
  Restart();
  EXPECT_EQ(ToJson(Latest()), before);
  EXPECT_EQ(Count("revisions WHERE whole"), 3);
  EXPECT_EQ(Count("revisions WHERE NOT whole AND length(trains) > 50"), 0);
}

TEST_F(Restarts, RefuseAFolderThatAnotherServerHolds) {
  EXPECT_THAT([&] { server::OpenSqliteStore(folder.path()); },
              ThrowsMessage<StorageError>(HasSubstr("another server")));
}

TEST_F(Restarts, RefuseANewerFormat) {
  Stop();
  Open().exec("PRAGMA user_version = 99");
  ExpectRefusedUntouched("format version 99");
}

TEST_F(Restarts, RefuseAnotherProgramsDatabase) {
  Stop();
  Open().exec("PRAGMA application_id = 0");
  ExpectRefusedUntouched("not a Meetpass database");
}

TEST_F(Restarts, RefuseADamagedFile) {
  Stop();
  const std::string sound = folder.Read(server::kDatabaseFile);
  for (const std::string& damaged : {std::string(5000, 'x'), sound.substr(0, sound.size() / 2),
                                     std::string(sound).replace(4096, 4096, 4096, 'x')}) {
    folder.Write(server::kDatabaseFile, damaged);
    ExpectRefusedUntouched("is damaged");
  }
}

TEST_F(Restarts, RefuseRecordsThatMakeNoSense) {
  Solved(Late("a"));
  Solved(Late("b"));
  Stop();
  const std::string sound = folder.Read(server::kDatabaseFile);
  for (const char* damage :
       {"DELETE FROM events WHERE sequence = 1", "DELETE FROM events WHERE sequence = 2",
        "UPDATE events SET event = x'ff'", "DELETE FROM revisions WHERE revision = 2",
        "DELETE FROM revisions WHERE whole", "UPDATE revisions SET trains = x'00027f'",
        "UPDATE revisions SET trains = x''", "UPDATE revisions SET head = x''", "DELETE FROM days",
        "UPDATE territories SET settings = x'ff'", "DROP TABLE events"}) {
    SCOPED_TRACE(damage);
    folder.Write(server::kDatabaseFile, sound);
    Open().exec(damage);
    ExpectRefusedUntouched("is damaged");
  }
}

TEST_F(Restarts, AreNotNeededAfterAWriteThatSqliteRefused) {
  {
    SQLite::Database other = Open();
    other.exec("BEGIN IMMEDIATE");
    EXPECT_THROW(Line().Report(Late("a")), StorageError);
  }
  Solved(Late("b"));
  EXPECT_EQ(Count("events"), 1);
  EXPECT_EQ(Count("revisions"), 2);
}

}  // namespace
}  // namespace meetpass::test
