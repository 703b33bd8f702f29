#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "server/territory/event_log.h"

namespace meetpass::server {

// What a server takes on. Each is the flag of that name with "max-" before it, but for `retention`.
struct Limits {
  int message_mib = 64;
  int territories = 500;
  int events = 1'000'000;  // Of one territory's day.
  int event_rate = 1000;   // A second, for one territory.
  int subscribers = 10'000;
  int calls = 10'000;  // Open at once, apart from subscriptions.
  int what_ifs = 4;
  // How long a day is kept once the next has begun. Nothing means for good.
  std::optional<std::chrono::milliseconds> retention = std::chrono::days(90);
};

inline constexpr std::int64_t kMebibyte = 1 << 20;

// Holds one territory's events to the limits. Both checks throw Refusal. Not thread-safe.
class EventQuota {
 public:
  using Clock = std::chrono::steady_clock;

  // So long a backlog may come at once, as after an outage.
  static constexpr std::chrono::seconds kBurst{60};
  static constexpr std::int64_t kMostBytes = 256 * kMebibyte;  // Of a day's events.

  explicit EventQuota(const Limits& limits) : limits_(limits) {}

  // Counts an arrival against the rate, unless it is refused.
  void CheckRate(Clock::time_point now);
  void CheckRoom(const EventLog& log) const;

 private:
  Limits limits_;
  Clock::time_point paid_until_;  // When the arrivals so far would have ended, at the rate.
};

}  // namespace meetpass::server
