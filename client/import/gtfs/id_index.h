#pragma once

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "client/import/tables/table.h"

// What is kept in memory of a feed. Of a bus trip, that is four bytes.
namespace meetpass::importing::gtfs {

inline constexpr size_t kMaxRoutes = 500'000;
inline constexpr size_t kMaxTrips = 20'000'000;
inline constexpr size_t kMaxRailTrips = 2'000'000;
inline constexpr size_t kMaxRailStops = 500'000;
inline constexpr size_t kMaxCalendarDates = 20'000'000;
// Past this many, the calls of other trains are passed over: they are only hints.
inline constexpr size_t kMostOtherCalls = 8'000'000;
inline constexpr size_t kMaxFeedIdBytes = 256;

// Numbers the ids of one kind from 0, as they come.
class IdIndex {
 public:
  // `items` is for the error past `most`: "routes".
  IdIndex(std::string_view items, size_t most) : items_(items), most_(most) {}

  // The number of the id in the table's cell, and whether it is new.
  std::pair<int, bool> Add(const tables::Table& table, size_t column) {
    const std::string_view id = table.Filled(column);
    if (const std::optional<int> number = Find(id)) return {*number, false};
    if (id.size() > kMaxFeedIdBytes) {
      table.RefuseCell(column,
                       fmt::format("is longer than the limit of {} bytes", kMaxFeedIdBytes));
    }
    if (numbers_.size() == most_) {
      table.Refuse(fmt::format("the feed has more than the limit of {} {}", most_, items_));
    }
    return {numbers_.emplace(id, size()).first->second, true};
  }

  std::optional<int> Find(std::string_view id) const {
    const auto found = numbers_.find(absl::string_view(id.data(), id.size()));
    if (found == numbers_.end()) return std::nullopt;
    return found->second;
  }

  int size() const { return static_cast<int>(numbers_.size()); }

  // Pairs of an id and its number, in no order.
  auto begin() const { return numbers_.begin(); }
  auto end() const { return numbers_.end(); }

 private:
  std::string_view items_;
  size_t most_;
  absl::flat_hash_map<std::string, int> numbers_;
};

}  // namespace meetpass::importing::gtfs
