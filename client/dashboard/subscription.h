#pragma once

#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>

#include "client/connection/connection.h"

namespace meetpass::dashboard {

// Follows a territory on a thread of its own, and merges what its reader has yet to take.
class Subscription {
 public:
  // Throws client::ServerError.
  Subscription(const client::Address& server, const std::string& territory);
  ~Subscription();

  // What leads from the last message taken to the newest, or nothing if none comes in time. Throws
  // client::ServerError once the stream has ended.
  std::optional<v1::WatchScheduleResponse> Take(std::chrono::milliseconds patience);

 private:
  void Follow(const std::string& territory);
  void Merge(const v1::WatchScheduleResponse& message);

  std::stop_source stop_;
  client::Connection connection_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<v1::WatchScheduleResponse> pending_;
  std::exception_ptr end_;
  std::jthread thread_;
};

}  // namespace meetpass::dashboard
