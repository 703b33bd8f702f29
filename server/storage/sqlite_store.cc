#include "server/storage/sqlite_store.h"

#include <SQLiteCpp/Statement.h>
#include <SQLiteCpp/Transaction.h>
#include <fmt/format.h>

#include <chrono>
#include <mutex>

#include "server/storage/database.h"

namespace meetpass::server {
namespace {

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
        insert_event_(db_, "INSERT INTO events VALUES (?, ?, ?, ?)"),
        insert_revision_(db_, "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?)") {}

  std::vector<StoredTerritory> Load() override {
    return Read([&] {
      std::vector<StoredTerritory> territories;
      SQLite::Statement query(db_, R"sql(
          SELECT t.id, t.settings_version, t.settings, d.id, d.timetable
          FROM territories t
          LEFT JOIN days d ON d.id = (SELECT max(id) FROM days WHERE territory = t.id))sql");
      while (query.executeStep()) {
        StoredTerritory& territory = territories.emplace_back();
        territory.id = query.getColumn(0).getString();
        territory.settings.version = query.getColumn(1).getInt64();
        territory.settings.message = query.getColumn(2).getString();
        territory.day = query.getColumn(3).getInt64();
        territory.timetable = query.getColumn(4).getString();
        LoadEvents(territory);
        LoadRevisions(territory);
      }
      return territories;
    });
  }

  std::uint64_t LastRevision(const std::string& territory) override {
    return Read([&] { return QueryLastRevision(territory); });
  }

  DayId StartDay(const std::string& territory, const std::string& timetable,
                 const StoredSettings& settings, const StoredRevision& first) override {
    DayId day = 0;
    Write([&] {
      SQLite::Transaction transaction(db_);
      PutSettings(territory, settings);
      Run("INSERT INTO days VALUES (NULL, ?, ?, ?)", territory, UnixMilliseconds(),
          Blob{timetable});
      day = db_.getLastInsertRowid();
      InsertRevision(day, first);
      transaction.commit();
    });
    return day;
  }

  void AppendEvent(DayId day, std::uint64_t sequence, const std::string& event) override {
    Write([&] { Bind(insert_event_, day, sequence, UnixMilliseconds(), Blob{event}).exec(); });
  }

  void AppendRevision(DayId day, const StoredRevision& revision) override {
    Write([&] { InsertRevision(day, revision); });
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

 private:
  template <typename Reading>
  std::invoke_result_t<Reading> Read(const Reading& read) {
    const std::lock_guard lock(mutex_);
    try {
      return read();
    } catch (const SQLite::Exception& error) {
      throw StorageError(fmt::format("cannot read {}: {}", database_.name(), error.what()));
    }
  }

  template <typename Writing>
  void Write(const Writing& write) {
    const std::lock_guard lock(mutex_);
    try {
      write();
    } catch (const SQLite::Exception& error) {
      // A statement that found the database busy stays active, and would hold up later commits.
      insert_event_.tryReset();
      insert_revision_.tryReset();
      throw StorageError(fmt::format("cannot write to the database: {}", error.what()));
    }
    if (!written_) database_.AllowCheckpointOnClose();
    written_ = true;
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
         revision.whole, Blob{revision.head}, Blob{revision.trains})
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
    SQLite::Statement query(db_,
                            "SELECT sequence, event FROM events WHERE day = ? ORDER BY sequence");
    Bind(query, territory.day);
    while (query.executeStep()) {
      territory.events.push_back(query.getColumn(1).getString());
      if (query.getColumn(0).getInt64() != std::ssize(territory.events)) {
        throw StorageError(
            fmt::format("{} is damaged (territory {} lacks event {}) and was left untouched",
                        database_.name(), territory.id, territory.events.size()));
      }
    }
  }

  void LoadRevisions(StoredTerritory& territory) {
    SQLite::Statement query(db_, R"sql(
        SELECT revision, settings_version, whole, head, trains FROM revisions
        WHERE day = ?1 AND revision >= (SELECT max(revision) FROM revisions WHERE day = ?1 AND whole)
        ORDER BY revision)sql");
    Bind(query, territory.day);
    while (query.executeStep()) {
      StoredRevision& revision = territory.revisions.emplace_back();
      revision.revision = query.getColumn(0).getInt64();
      revision.settings_version = query.getColumn(1).getInt64();
      revision.whole = query.getColumn(2).getInt() != 0;
      revision.head = query.getColumn(3).getString();
      revision.trains = query.getColumn(4).getString();
    }
  }

  std::mutex mutex_;
  Database database_;
  SQLite::Database& db_;
  SQLite::Statement insert_event_;
  SQLite::Statement insert_revision_;
  bool written_ = false;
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
