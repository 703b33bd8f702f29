#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "server/storage/store.h"

namespace meetpass::server {

// A store in `folder`, or in memory if there is none. Throws StorageError as Database does.
std::unique_ptr<Store> OpenSqliteStore(const std::optional<std::filesystem::path>& folder);

}  // namespace meetpass::server
