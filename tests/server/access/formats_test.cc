#include <SQLiteCpp/Database.h>

#include "server/storage/database.h"
#include "tests/client/cli/client_checks.h"
#include "tests/support/server_process.h"

// tests/data/formats/ holds a database as the server of each format version left it. Each has the
// same two days of the territory "valley"; its README says what happened in them.
namespace meetpass::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class StoredFormat : public testing::TestWithParam<int> {
 protected:
  StoredFormat() {
    std::filesystem::copy(
        MEETPASS_SOURCE_DIR "/tests/data/formats/version-" + std::to_string(GetParam()) + ".db",
        file_);
  }

  SQLite::Database Open() const { return {file_, SQLite::OPEN_READWRITE}; }
  int Version() const { return Open().execAndGet("PRAGMA user_version"); }
  void Start() { server_.emplace(std::vector<std::string>{"--data-dir", folder_.path()}); }
  Outcome Run(std::vector<std::string> arguments, const std::string& input = "") const {
    arguments.insert(arguments.end(), {"--server", server_->address()});
    return RunClient(arguments, {.input = input});
  }

  ScratchFolder folder_;
  const std::filesystem::path file_ = folder_.path() / server::kDatabaseFile;
  std::optional<ServerProcess> server_;
};

TEST_P(StoredFormat, OpensWholeAndGoesOn) {
  ASSERT_EQ(Version(), GetParam());
  Start();
  EXPECT_THAT(Run({"history", "days"}).out,
              ContainsRegex("2026-03-02 +1 +1 to 2\n2 +2026-03-03 +3 +3 to 7 "));
  EXPECT_THAT(Run({"history", "events", "--day", "1"}), Prints("1 needs 5m longer in C"));
  const std::string sender = GetParam() == 1 ? "" : "anna +";
  EXPECT_THAT(Run({"history", "events"}).out,
              ContainsRegex("late +- +" + sender + "later +2 needs"));
  EXPECT_THAT(Run({"overrides"}), Prints("hold 3 at C until 09:05"));
  EXPECT_THAT(Run({"show"}).out, ContainsRegex("revision 7.*Final delay +30m +.the objective"));
  for (int revision = 1; revision <= 7; ++revision) {
    EXPECT_THAT(Run({"show", "--revision", std::to_string(revision)}), Prints("Total delay"));
  }

  EXPECT_THAT(Run({"lift", "held"}), Prints("(event number 4)"));
  server_->Kill();
  Start();
  EXPECT_THAT(Run({"overrides"}), Prints("No override stands"));
  std::string timetable = Run({"history", "timetable"}).out;
  timetable.replace(timetable.find("valley"), 6, "gone");
  EXPECT_THAT(Run({"load", "-"}, timetable), Prints("revision 2"));
  EXPECT_EQ(server_->Terminate(), 0);
  EXPECT_EQ(Version(), server::kFormatVersion);
}

INSTANTIATE_TEST_SUITE_P(Every, StoredFormat, testing::Range(1, server::kFormatVersion + 1));

class FirstFormat : public StoredFormat {};

TEST_P(FirstFormat, IsUpgradedWhollyOrNotAtAll) {
  Open().exec("ALTER TABLE events ADD COLUMN sent_as");  // Makes the upgrade's second step fail.
  const std::string before = folder_.Read(server::kDatabaseFile);
  Start();
  EXPECT_EQ(server_->Wait(), 1);
  EXPECT_THAT(server_->err(), HasSubstr("sent_as"));
  EXPECT_EQ(Version(), 1);
  EXPECT_TRUE(folder_.Read(server::kDatabaseFile) == before);
}

TEST_P(FirstFormat, IsNotUpgradedIfATerritoryIsDamaged) {
  Open().exec("UPDATE events SET event = x'ff'");
  const std::string before = folder_.Read(server::kDatabaseFile);
  Start();
  EXPECT_EQ(server_->Wait(), 1);
  EXPECT_THAT(server_->err(), HasSubstr("was left untouched"));
  EXPECT_EQ(Version(), 1);
  EXPECT_TRUE(folder_.Read(server::kDatabaseFile) == before);
}

INSTANTIATE_TEST_SUITE_P(Only, FirstFormat, testing::Values(1));

}  // namespace
}  // namespace meetpass::test
