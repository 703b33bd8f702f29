#pragma once

#include <SQLiteCpp/Database.h>

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "server/storage/store.h"

namespace meetpass::server {

inline constexpr int kFormatVersion = 3;
inline constexpr const char* kDatabaseFile = "meetpass.db";
inline constexpr int kPageBytes = 4096;
// Begins the names of temporary folders. Opening a data folder removes those in it.
inline constexpr const char* kWorkplacePrefix = ".meetpass-copy-";

// The one connection to a data folder's database, checked and with its tables in place.
class Database {
 public:
  // Creates the folder and the database if need be; with no folder, the database is in memory. One
  // of an older format is upgraded in a transaction that stays open until KeepUpgrade.
  // Throws StorageError, having written nothing, if another server holds the folder or the file is
  // damaged, foreign or of a newer format.
  explicit Database(const std::optional<std::filesystem::path>& folder);
  ~Database();

  SQLite::Database& connection() { return *connection_; }
  const std::string& name() const { return name_; }
  const std::optional<std::filesystem::path>& folder() const { return folder_; }

  // Throws StorageError.
  void KeepUpgrade();

  // Throws StorageError if the file was moved or deleted, so that a restart would not find it.
  void CheckInPlace() const;

  // Until this is called, closing leaves the files as they were found.
  void AllowCheckpointOnClose();

 private:
  class FolderLock;

  void Prepare();

  std::optional<std::filesystem::path> folder_;
  std::string name_;
  std::unique_ptr<FolderLock> lock_;
  std::unique_ptr<SQLite::Database> connection_;
  std::optional<int> upgrading_from_;  // Zero for a new database.
};

// One step of Store::Prune. Throws SQLite::Exception.
Pruned PruneSome(SQLite::Database& db, std::chrono::system_clock::time_point ended_before);

}  // namespace meetpass::server
