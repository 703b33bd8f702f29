#include "server/storage/pruning.h"

#include <SQLiteCpp/Statement.h>
#include <fmt/format.h>

#include <utility>

// A day first loses its territory, which hides it whole; then its rows go, a few at a time.
namespace meetpass::server {
namespace {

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
