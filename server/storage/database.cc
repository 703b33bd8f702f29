#include "server/storage/database.h"

#include <SQLiteCpp/Statement.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <spdlog/spdlog.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "server/storage/store.h"

// A day first loses its territory, which hides it whole; then its rows go, a few at a time.
namespace meetpass::server {
namespace {

constexpr int kApplicationId = 0x4D656574;  // "Meet".
constexpr int kBusyTimeoutMs = 1000;

// Times are milliseconds since the Unix epoch.
constexpr const char* kToVersion1 = R"sql(
CREATE TABLE territories (
  id TEXT PRIMARY KEY,
  settings_version INTEGER NOT NULL,
  settings BLOB NOT NULL
) WITHOUT ROWID;
CREATE TABLE days (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  territory TEXT NOT NULL,
  service_date TEXT NOT NULL,
  recorded_at INTEGER NOT NULL,
  timetable BLOB NOT NULL
);
CREATE INDEX days_by_territory ON days (territory, id);
CREATE TABLE events (
  day INTEGER NOT NULL,
  sequence INTEGER NOT NULL,
  recorded_at INTEGER NOT NULL,
  id TEXT NOT NULL,
  supersedes INTEGER NOT NULL,
  event BLOB NOT NULL,
  PRIMARY KEY (day, sequence)
) WITHOUT ROWID;
CREATE INDEX events_by_superseded ON events (day, supersedes) WHERE supersedes > 0;
CREATE TABLE revisions (
  day INTEGER NOT NULL,
  revision INTEGER NOT NULL,
  recorded_at INTEGER NOT NULL,
  settings_version INTEGER NOT NULL,
  wall_clock INTEGER NOT NULL,
  whole INTEGER NOT NULL,
  extra_trains BLOB NOT NULL,
  trains BLOB NOT NULL,
  head BLOB NOT NULL,
  PRIMARY KEY (day, revision)
);
CREATE TABLE deleted_territories (
  id TEXT PRIMARY KEY,
  last_revision INTEGER NOT NULL
) WITHOUT ROWID;
)sql";

constexpr const char* kToVersion2 = R"sql(
ALTER TABLE events ADD COLUMN sent_by TEXT NOT NULL DEFAULT '';
ALTER TABLE events ADD COLUMN sent_as INTEGER NOT NULL DEFAULT 0;
)sql";

// Only the encoding of scheduled trains has grown, which an older server could not read.
constexpr const char* kToVersion3 = "";

// A new database goes through them all.
constexpr std::array<const char*, kFormatVersion> kUpgrades = {kToVersion1, kToVersion2,
                                                               kToVersion3};

StorageError Damaged(const std::string& name, const std::string& cause) {
  return StorageError(fmt::format(
      "{} is damaged ({}) and was left untouched; restore a backup, or move it away", name, cause));
}

// Those of a server that was killed during a backup.
void RemoveWorkplaces(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (entry.path().filename().string().starts_with(kWorkplacePrefix)) {
      std::filesystem::remove_all(entry, ignored);
    }
  }
}

constexpr int kRowsPerStep = 200;

void DeleteSome(SQLite::Database& db, DayId day) {
  for (const auto& [table, key] : {std::pair("events", "sequence"), {"revisions", "revision"}}) {
    const int deleted =
        db.exec(fmt::format("DELETE FROM {0} WHERE day = {2} AND {1} < "
                            "(SELECT min({1}) FROM {0} WHERE day = {2}) + {3}",
                            table, key, day, kRowsPerStep));
    if (deleted > 0) return;
  }
  db.exec(fmt::format("DELETE FROM days WHERE id = {}", day));
}

}  // namespace

// The kernel releases it when the process ends, however it ends.
class Database::FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (!error) {
      descriptor_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
      if (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
      error.assign(errno, std::generic_category());
      if (descriptor_ >= 0) close(descriptor_);
    }
    throw StorageError(fmt::format("cannot use the data folder {}: {}", folder.string(),
                                   error == std::errc::operation_would_block
                                       ? "another server is using it"
                                       : error.message()));
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { close(descriptor_); }

 private:
  int descriptor_ = -1;
};

Database::Database(const std::optional<std::filesystem::path>& folder)
    : folder_(folder),
      name_(folder ? std::filesystem::absolute(*folder / kDatabaseFile).string() : ":memory:") {
  if (folder) {
    lock_ = std::make_unique<FolderLock>(*folder);
    RemoveWorkplaces(*folder);
  }
  try {
    connection_ = std::make_unique<SQLite::Database>(
        name_, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_NOMUTEX, kBusyTimeoutMs);
    Prepare();
  } catch (const SQLite::Exception& error) {
    if (error.getErrorCode() == SQLITE_CORRUPT || error.getErrorCode() == SQLITE_NOTADB) {
      throw Damaged(name_, error.what());
    }
    throw StorageError(fmt::format("cannot open {}: {}", name_, error.what()));
  }
}

Database::~Database() = default;

void Database::Prepare() {
  SQLite::Database& db = *connection_;
  sqlite3_db_config(db.getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  if (sqlite3_db_readonly(db.getHandle(), "main") == 1) {
    throw StorageError(fmt::format("cannot open {}: it is read-only", name_));
  }

  const bool empty = db.execAndGet("SELECT count(*) FROM sqlite_schema").getInt() == 0;
  const int version = empty ? 0 : db.execAndGet("PRAGMA user_version").getInt();
  if (!empty) {
    if (db.execAndGet("PRAGMA application_id").getInt() != kApplicationId) {
      throw StorageError(
          fmt::format("{} is not a Meetpass database and was left untouched", name_));
    }
    if (version < 1) throw Damaged(name_, "it has no format version");
    if (version > kFormatVersion) {
      throw StorageError(
          fmt::format("{} has format version {} and was left untouched; this server reads up to "
                      "version {}, so use a newer one",
                      name_, version, kFormatVersion));
    }
    const std::string verdict = db.execAndGet("PRAGMA quick_check(1)").getString();
    if (verdict != "ok") throw Damaged(name_, verdict.substr(verdict.rfind('\n') + 1));
  }

  db.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
  if (version == kFormatVersion) return;
  db.exec("BEGIN");
  for (int step = version; step < kFormatVersion; ++step) db.exec(kUpgrades.at(step));
  db.exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId,
                      kFormatVersion));
  upgrading_from_ = version;
  if (empty) KeepUpgrade();
}

void Database::KeepUpgrade() {
  const std::optional<int> from = std::exchange(upgrading_from_, std::nullopt);
  if (!from) return;
  if (connection_->tryExec("COMMIT") != SQLITE_OK) {
    throw StorageError(fmt::format("cannot write to {}: {}", name_, connection_->getErrorMsg()));
  }
  if (*from > 0) spdlog::info("{}: upgraded from format {} to {}", name_, *from, kFormatVersion);
  AllowCheckpointOnClose();
}

void Database::CheckInPlace() const {
  int moved = 0;
  sqlite3_file_control(connection_->getHandle(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  if (moved != 0) throw StorageError(fmt::format("{} was moved or deleted", name_));
}

void Database::AllowCheckpointOnClose() {
  sqlite3_db_config(connection_->getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

Pruned PruneSome(SQLite::Database& db, std::chrono::system_clock::time_point ended_before) {
  if (const DayId hidden =
          db.execAndGet("SELECT coalesce(min(id), 0) FROM days WHERE territory = ''").getInt64()) {
    DeleteSome(db, hidden);
    return {.more = true};
  }
  // Only each territory's oldest, so that its revisions stay in one run.
  SQLite::Statement query(db, R"sql(
      SELECT d.territory, d.id
      FROM territories t JOIN days d ON d.id = (SELECT min(id) FROM days WHERE territory = t.id)
      WHERE (SELECT recorded_at FROM days WHERE territory = t.id AND id > d.id ORDER BY id) < ?
      LIMIT 1)sql");
  query.bind(
      1, std::chrono::floor<std::chrono::milliseconds>(ended_before.time_since_epoch()).count());
  if (!query.executeStep()) return {};
  Pruned step{true, query.getColumn(0).getString(), query.getColumn(1).getInt64()};
  query.reset();
  db.exec(fmt::format("UPDATE days SET territory = '' WHERE id = {}", step.day));
  return step;
}

}  // namespace meetpass::server
