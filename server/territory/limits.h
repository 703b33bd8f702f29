#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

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

}  // namespace meetpass::server
