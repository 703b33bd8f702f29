#pragma once

#include <cstddef>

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

}  // namespace meetpass::importing::gtfs
