#include "server/storage/backup.h"

#include <SQLiteCpp/Backup.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <string>
#include <system_error>

#include "server/storage/database.h"
#include "server/storage/sqlite_store.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

namespace fs = std::filesystem;

// So many are copied while writes wait.
constexpr int kPagesPerStep = 256;
// A copy must leave this much of the disk to live writes.
constexpr std::uintmax_t kSpareBytes = 64 << 20;

// A new folder that only its owner may read, removed with its contents when this goes.
class Workplace {
 public:
  explicit Workplace(const fs::path& parent) {
    std::string pattern = parent / (std::string(kWorkplacePrefix) + "XXXXXX");
    if (mkdtemp(pattern.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot write in " + parent.string());
    }
    path_ = pattern;
  }
  Workplace(const Workplace&) = delete;
  Workplace& operator=(const Workplace&) = delete;
  ~Workplace() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const fs::path& path() const { return path_; }
  fs::path file() const { return path_ / kDatabaseFile; }

 private:
  fs::path path_;
};

void CheckSpace(const fs::path& folder, std::uintmax_t bytes) {
  const std::uintmax_t available = fs::space(folder).available;
  if (available >= bytes + kSpareBytes) return;
  throw std::runtime_error(fmt::format("it needs {} MiB in {}, which has {} MiB free",
                                       (bytes + kSpareBytes) >> 20, folder.string(),
                                       available >> 20));
}

void Sync(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = descriptor >= 0 && fsync(descriptor) == 0 ? 0 : errno;
  if (descriptor >= 0) close(descriptor);
  if (error != 0) throw std::system_error(error, std::generic_category(), path.string());
}

// SQLite takes an empty file for a new database, and overlooks one whose last page is cut short.
void CheckWhole(const fs::path& backup) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(backup, error);
  if (!error && access(backup.c_str(), R_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw rail::InputError(fmt::format("cannot read {}: {}", backup.string(), error.message()));
  }
  if (size == 0 || size % kPageBytes != 0) {
    throw rail::InputError(fmt::format("{} is not a whole backup", backup.string()));
  }
  if (const std::string journal = backup.string() + "-wal";
      fs::file_size(journal, error) > 0 && !error) {
    throw rail::InputError(fmt::format("{} lacks what is in {}; use meetpass backup on its server",
                                       backup.string(), journal));
  }
}

}  // namespace

std::optional<StoreCopy> CopyDatabase(Database& database,
                                      const std::function<std::unique_lock<std::mutex>()>& lock,
                                      const std::function<bool()>& keep_going) try {
  const std::optional<fs::path>& folder = database.folder();
  const Workplace workplace(folder ? *folder : fs::temp_directory_path());
  {
    SQLite::Database target(workplace.file().string(),
                            SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    target.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    auto held = lock();
    SQLite::Database& source = database.connection();
    CheckSpace(workplace.path(), source.execAndGet("PRAGMA page_count").getInt64() * kPageBytes);
    // Writes through the same connection reach the copy too, but restart one from memory.
    SQLite::Backup backup(target, source);
    while (backup.executeStep(folder ? kPagesPerStep : -1) != SQLITE_DONE) {
      held.unlock();
      held = lock();
      if (!keep_going()) return std::nullopt;
    }
  }
  return StoreCopy{std::make_unique<std::ifstream>(workplace.file(), std::ios::binary),
                   fs::file_size(workplace.file())};
} catch (const std::runtime_error& error) {
  throw StorageError(fmt::format("cannot make the backup: {}", error.what()));
}

void Restore(const fs::path& backup, const fs::path& folder,
             const std::function<void(Store&)>& check) {
  CheckWhole(backup);
  const fs::path target = folder / kDatabaseFile;
  for (const std::string& found : {target.string(), target.string() + "-wal"}) {
    if (!fs::exists(found)) continue;
    throw rail::InputError(
        fmt::format("{} exists; stop its server and move the folder away, or name another", found));
  }
  fs::create_directories(folder);
  const Workplace workplace(folder);
  fs::copy_file(backup, workplace.file());
  fs::permissions(workplace.file(), fs::perms::owner_write, fs::perm_options::add);
  try {
    const auto store = OpenSqliteStore(workplace.path());
    check(*store);
    store->Probe();  // After a write, closing leaves everything in the one file.
  } catch (const StorageError& error) {
    std::string cause = error.what();
    const std::string copy = fs::absolute(workplace.file());
    if (const size_t at = cause.find(copy); at != std::string::npos) {
      cause.replace(at, copy.size(), "it");
    }
    throw rail::InputError(fmt::format("cannot restore {}: {}", backup.string(),
                                       cause.substr(0, cause.find(" and was left untouched"))));
  }
  Sync(workplace.file());
  fs::rename(workplace.file(), target);
  Sync(folder);
}

}  // namespace meetpass::server
