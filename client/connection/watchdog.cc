#include "client/connection/watchdog.h"

#include <utility>

namespace meetpass::client {

Watchdog::Watchdog(std::function<void()> act)
    : thread_([this, act = std::move(act)](const std::stop_token& stop) { Run(stop, act); }) {}

void Watchdog::Arm(std::chrono::milliseconds patience) { Set(Clock::now() + patience); }
void Watchdog::Disarm() { Set(std::nullopt); }

bool Watchdog::has_acted() const {
  const std::lock_guard lock(mutex_);
  return has_acted_;
}

void Watchdog::Set(std::optional<Clock::time_point> deadline) {
  const std::lock_guard lock(mutex_);
  deadline_ = deadline;
  changed_.notify_one();
}

void Watchdog::Run(const std::stop_token& stop, const std::function<void()>& act) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return deadline_.has_value(); })) {
    const Clock::time_point deadline = *deadline_;
    if (changed_.wait_until(lock, stop, deadline, [&] { return deadline_ != deadline; })) continue;
    if (stop.stop_requested()) return;
    has_acted_ = true;
    lock.unlock();
    return act();
  }
}

}  // namespace meetpass::client
