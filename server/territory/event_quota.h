#pragma once

#include <chrono>

#include "server/territory/event_log.h"
#include "server/territory/limits.h"

namespace meetpass::server {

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
