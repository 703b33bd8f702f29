#include "server/territory/limits.h"

#include <fmt/format.h>

#include <algorithm>

#include "server/territory/refusal.h"

namespace meetpass::server {

void EventQuota::CheckRate(Clock::time_point now) {
  const Clock::time_point next =
      std::max(paid_until_, now) + Clock::duration(std::chrono::seconds(1)) / limits_.event_rate;
  if (next > now + kBurst) {
    throw Refusal::PastLimit(
        fmt::format("events are coming faster than {} a second", limits_.event_rate),
        "--max-event-rate", "send this one again shortly");
  }
  paid_until_ = next;
}

void EventQuota::CheckRoom(const EventLog& log) const {
  if (std::ssize(log.events()) >= limits_.events) {
    throw Refusal::PastLimit(fmt::format("the day has {} events", log.events().size()),
                             "--max-events", "start a new day");
  }
  if (log.bytes() >= kMostBytes) {
    throw Refusal(Refusal::Code::kResourceExhausted,
                  fmt::format("the day's events fill {} MiB, which is the limit; start a new day",
                              kMostBytes / kMebibyte));
  }
}

}  // namespace meetpass::server
