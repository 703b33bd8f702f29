#include "server/storage/sqlite_store.h"

#include <SQLiteCpp/Statement.h>
#include <SQLiteCpp/Transaction.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <mutex>
#include <utility>

#include "server/storage/backup.h"
#include "server/storage/database.h"
#include "server/storage/group_commit.h"

namespace meetpass::server {
namespace {

// How many rows of history are read while writes wait.
constexpr int kRowsPerPage = 200;
// After so long with no write, a probe makes one.
constexpr std::chrono::seconds kQuiet{5};

struct Blob {
  const std::string& bytes;
};

void BindOne(SQLite::Statement& statement, int index, std::int64_t value) {
  statement.bind(index, value);
}
void BindOne(SQLite::Statement& statement, int index, const std::string& text) {
  statement.bind(index, text);
}
void BindOne(SQLite::Statement& statement, int index, Blob blob) {
  statement.bindNoCopy(index, blob.bytes.data(), static_cast<int>(blob.bytes.size()));
}

template <typename... Values>
SQLite::Statement& Bind(SQLite::Statement& statement, const Values&... values) {
  statement.tryReset();  // Its result only repeats the last run's.
  int index = 0;
  (BindOne(statement, ++index, values), ...);
  return statement;
}

std::int64_t UnixMilliseconds() {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(now).count();
}

class SqliteStore final : public Store {
 public:
  explicit SqliteStore(const std::optional<std::filesystem::path>& folder)
      : database_(folder),
        db_(database_.connection()),
        insert_event_(db_, "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)"),
        insert_revision_(db_, "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)") {}

  void Load(const std::function<void(const StoredTerritory&)>& take) override {
    Read([&] {
      SQLite::Statement query(db_, R"sql(
          SELECT t.id, t.settings_version, t.settings, d.id, d.timetable
          FROM territories t
          LEFT JOIN days d ON d.id = (SELECT max(id) FROM days WHERE territory = t.id))sql");
      while (query.executeStep()) {
        StoredTerritory territory;
        territory.id = query.getColumn(0).getString();
        territory.settings.version = query.getColumn(1).getInt64();
        territory.settings.message = query.getColumn(2).getString();
        territory.day = query.getColumn(3).getInt64();
        territory.timetable = query.getColumn(4).getString();
        LoadEvents(territory);
        const std::int64_t last = QueryLastRevision(territory.id);
        while (QueryEarlierRevisions(territory.day, last, territory.revisions)) {
        }
        take(territory);
      }
      database_.KeepUpgrade();
    });
  }

  std::uint64_t LastRevision(const std::string& territory) override {
    return Read([&] { return QueryLastRevision(territory); });
  }

  std::vector<StoredDay> Days(const std::string& territory) override {
    return Read([&] {
      std::vector<StoredDay> days;
      SQLite::Statement query(db_, R"sql(
          SELECT id, service_date,
                 (SELECT max(sequence) FROM events WHERE day = d.id),
                 (SELECT min(revision) FROM revisions WHERE day = d.id),
                 (SELECT max(revision) FROM revisions WHERE day = d.id)
          FROM days d WHERE territory = ? ORDER BY id)sql");
      Bind(query, territory);
      while (query.executeStep()) {
        StoredDay& day = days.emplace_back();
        day.id = query.getColumn(0).getInt64();
        day.service_date = query.getColumn(1).getString();
        day.events = query.getColumn(2).getInt64();
        day.first_revision = query.getColumn(3).getInt64();
        day.last_revision = query.getColumn(4).getInt64();
      }
      return days;
    });
  }

  std::string Timetable(DayId day) override {
    return Read([&] {
      SQLite::Statement query(db_, "SELECT timetable FROM days WHERE id = ?");
      if (!Bind(query, day).executeStep()) throw StorageError(fmt::format("day {} is gone", day));
      return query.getColumn(0).getString();
    });
  }

  std::vector<StoredEvent> Events(DayId day, std::uint64_t after) override {
    return Read([&] {
      std::vector<StoredEvent> events;
      SQLite::Statement query(db_, R"sql(
          SELECT sequence, id, supersedes, event, recorded_at,
                 (SELECT id FROM events INDEXED BY events_by_superseded
                  WHERE day = e.day AND supersedes = e.sequence AND supersedes > 0),
                 sent_by, sent_as
          FROM events e WHERE day = ? AND sequence > ? ORDER BY sequence LIMIT ?)sql");
      Bind(query, day, std::min<std::uint64_t>(after, std::numeric_limits<std::int64_t>::max()),
           kRowsPerPage);
      while (query.executeStep()) {
        StoredEvent& event = events.emplace_back();
        event.sequence = query.getColumn(0).getInt64();
        event.id = query.getColumn(1).getString();
        event.supersedes = query.getColumn(2).getInt64();
        event.message = query.getColumn(3).getString();
        event.recorded_at = query.getColumn(4).getInt64();
        event.superseded_by = query.getColumn(5).getString();
        event.sent_by = query.getColumn(6).getString();
        event.sent_as = query.getColumn(7).getInt();
      }
      return events;
    });
  }

  std::vector<StoredRevision> Revisions(DayId day, std::uint64_t last) override {
    std::vector<StoredRevision> revisions;
    while (Read([&] { return QueryEarlierRevisions(day, last, revisions); })) {
    }
    return revisions;
  }

  DayId StartDay(const NewDay& day) override {
    DayId id = 0;
    Write([&] {
      SQLite::Transaction transaction(db_);
      PutSettings(day.territory, day.settings);
      Run("INSERT INTO days VALUES (NULL, ?, ?, ?, ?)", day.territory, day.service_date,
          UnixMilliseconds(), Blob{day.timetable});
      id = db_.getLastInsertRowid();
      InsertRevision(id, day.first);
      transaction.commit();
    });
    return id;
  }

  void AppendEvent(DayId day, const StoredEvent& event) override {
    appends_.Run([&] {
      Bind(insert_event_, day, event.sequence, UnixMilliseconds(), event.id, event.supersedes,
           Blob{event.message}, event.sent_by, event.sent_as)
          .exec();
    });
  }

  void AppendRevision(DayId day, const StoredRevision& revision) override {
    appends_.Run([&] { InsertRevision(day, revision); });
  }

  void SaveSettings(const std::string& territory, const StoredSettings& settings) override {
    Write([&] { PutSettings(territory, settings); });
  }

  void Delete(const std::string& territory) override {
    Write([&] {
      SQLite::Transaction transaction(db_);
      Run("REPLACE INTO deleted_territories VALUES (?, ?)", territory,
          QueryLastRevision(territory));
      Run("DELETE FROM events WHERE day IN (SELECT id FROM days WHERE territory = ?)", territory);
      Run("DELETE FROM revisions WHERE day IN (SELECT id FROM days WHERE territory = ?)",
          territory);
      Run("DELETE FROM days WHERE territory = ?", territory);
      Run("DELETE FROM territories WHERE id = ?", territory);
      transaction.commit();
    });
  }

  void Probe() override {
    auto lock = Lock();
    const std::optional<StorageError> fault = std::exchange(fault_, std::nullopt);
    const bool quiet = std::chrono::steady_clock::now() > last_write_ + kQuiet;
    lock.unlock();
    if (fault) throw StorageError(*fault);
    if (quiet) Write([&] { db_.exec(fmt::format("PRAGMA user_version = {}", kFormatVersion)); });
  }

  Pruned Prune(std::chrono::system_clock::time_point ended_before) override {
    // Most steps write nothing, so none may pass for a sign of health.
    const auto lock = Lock();
    try {
      return PruneSome(db_, ended_before);
    } catch (const SQLite::Exception& error) {
      throw StorageError(error.what());
    }
  }

  std::optional<StoreCopy> Copy(const std::function<bool()>& keep_going) override {
    return CopyDatabase(
        database_, [this] { return Lock(); }, keep_going);
  }

 private:
  // One who waits holds `turn_`, so a reader of many pages cannot take the lock again before them.
  std::unique_lock<std::mutex> Lock() {
    const std::lock_guard turn(turn_);
    return std::unique_lock(mutex_);
  }

  template <typename Reading>
  std::invoke_result_t<Reading> Read(const Reading& read) {
    const auto lock = Lock();
    try {
      return read();
    } catch (const SQLite::Exception& error) {
      throw StorageError(fmt::format("cannot read {}: {}", database_.name(), error.what()));
    }
  }

  template <typename Writing>
  void Write(const Writing& write) {
    const auto lock = Lock();
    try {
      database_.CheckInPlace();
      write();
    } catch (const std::runtime_error& error) {
      // A statement that found the database busy stays active, and would hold up later commits.
      insert_event_.tryReset();
      insert_revision_.tryReset();
      last_write_ = std::chrono::steady_clock::time_point::min();
      throw StorageError(
          fault_.emplace(fmt::format("cannot write to the database: {}", error.what())));
    }
    if (!written_) database_.AllowCheckpointOnClose();
    written_ = true;
    last_write_ = std::chrono::steady_clock::now();
  }

  template <typename... Values>
  void Run(const char* sql, const Values&... values) {
    SQLite::Statement statement(db_, sql);
    Bind(statement, values...).exec();
  }

  void PutSettings(const std::string& territory, const StoredSettings& settings) {
    Run("REPLACE INTO territories VALUES (?, ?, ?)", territory, settings.version,
        Blob{settings.message});
  }

  void InsertRevision(DayId day, const StoredRevision& revision) {
    Bind(insert_revision_, day, revision.revision, UnixMilliseconds(), revision.settings_version,
         revision.wall_clock, revision.whole, Blob{revision.extra_trains}, Blob{revision.trains},
         Blob{revision.head})
        .exec();
  }

  std::int64_t QueryLastRevision(const std::string& territory) {
    SQLite::Statement query(db_, R"sql(
        SELECT coalesce(
          (SELECT max(revision) FROM revisions
           WHERE day = (SELECT max(id) FROM days WHERE territory = ?1)),
          (SELECT last_revision FROM deleted_territories WHERE id = ?1),
          0))sql");
    Bind(query, territory).executeStep();
    return query.getColumn(0).getInt64();
  }

  void LoadEvents(StoredTerritory& territory) {
    SQLite::Statement query(
        db_,
        "SELECT sequence, event, sent_by, sent_as FROM events WHERE day = ? ORDER BY sequence");
    Bind(query, territory.day);
    while (query.executeStep()) {
      territory.events.push_back({.message = query.getColumn(1).getString(),
                                  .sent_by = query.getColumn(2).getString(),
                                  .sent_as = query.getColumn(3).getInt()});
      if (query.getColumn(0).getInt64() != std::ssize(territory.events)) {
        throw StorageError(
            fmt::format("{} is damaged (territory {} lacks event {}) and was left untouched",
                        database_.name(), territory.id, territory.events.size()));
      }
    }
  }

  // Adds a page to `revisions`, going back from `last`. False once it has reached a whole one, or
  // there is none; they are then in rising order.
  bool QueryEarlierRevisions(DayId day, std::uint64_t last,
                             std::vector<StoredRevision>& revisions) {
    SQLite::Statement query(db_, R"sql(
        SELECT revision, settings_version, wall_clock, whole, extra_trains, trains,
               CASE revision WHEN ?2 THEN head END
        FROM revisions WHERE day = ?1 AND revision <= ?3 ORDER BY revision DESC)sql");
    Bind(query, day, last, revisions.empty() ? last : revisions.back().revision - 1);
    for (int rows = 0; query.executeStep();) {
      StoredRevision& revision = revisions.emplace_back();
      revision.revision = query.getColumn(0).getInt64();
      revision.settings_version = query.getColumn(1).getInt64();
      revision.wall_clock = query.getColumn(2).getInt() != 0;
      revision.whole = query.getColumn(3).getInt() != 0;
      revision.extra_trains = query.getColumn(4).getString();
      revision.trains = query.getColumn(5).getString();
      revision.head = query.getColumn(6).getString();
      if (revision.whole) break;
      if (++rows == kRowsPerPage) return true;
    }
    std::ranges::reverse(revisions);
    return false;
  }

  std::mutex turn_;
  std::mutex mutex_;
  Database database_;
  SQLite::Database& db_;
  SQLite::Statement insert_event_;
  SQLite::Statement insert_revision_;
  bool written_ = false;
  std::chrono::steady_clock::time_point last_write_ = std::chrono::steady_clock::time_point::min();
  std::optional<StorageError> fault_;  // Since the last probe.
  GroupCommit appends_{[this](std::span<const GroupCommit::Write* const> writes) {
    Write([&] {
      SQLite::Transaction transaction(db_);
      for (const GroupCommit::Write* write : writes) (*write)();
      transaction.commit();
    });
  }};
};

}  // namespace

std::unique_ptr<Store> OpenSqliteStore(const std::optional<std::filesystem::path>& folder) {
  try {
    return std::make_unique<SqliteStore>(folder);
  } catch (const SQLite::Exception& error) {
    throw StorageError(fmt::format("the database in {} is damaged ({}) and was left untouched",
                                   folder.value_or("memory").string(), error.what()));
  }
}

}  // namespace meetpass::server
