#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

namespace meetpass::client {

// Acts, on a thread of its own and at most once, if it stays armed for too long. Thread-safe.
class Watchdog {
 public:
  explicit Watchdog(std::function<void()> act);

  void Arm(std::chrono::milliseconds patience);
  void Disarm();
  bool has_acted() const;

 private:
  using Clock = std::chrono::steady_clock;

  void Run(const std::stop_token& stop, const std::function<void()>& act);
  void Set(std::optional<Clock::time_point> deadline);

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::optional<Clock::time_point> deadline_;
  bool has_acted_ = false;
  std::jthread thread_;
};

}  // namespace meetpass::client
