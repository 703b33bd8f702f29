#pragma once

#include <SQLiteCpp/Database.h>

#include <chrono>

#include "server/storage/store.h"

namespace meetpass::server {

// One step of Store::Prune. Throws SQLite::Exception.
Pruned PruneSome(SQLite::Database& db, std::chrono::system_clock::time_point ended_before);

}  // namespace meetpass::server
