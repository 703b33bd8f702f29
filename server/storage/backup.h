#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>

#include "server/storage/store.h"

namespace meetpass::server {

class Database;

// Store::Copy, for a database that may be used only under what `lock` returns.
std::optional<StoreCopy> CopyDatabase(Database& database,
                                      const std::function<std::unique_lock<std::mutex>()>& lock,
                                      const std::function<bool()>& keep_going);

// Makes a backup the database of a data folder that has none, if it is sound and `check` does not
// throw StorageError for it. Throws rail::InputError, or std::runtime_error if the disk fails.
void Restore(const std::filesystem::path& backup, const std::filesystem::path& folder,
             const std::function<void(Store&)>& check);

}  // namespace meetpass::server
