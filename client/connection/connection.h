#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string_view>
#include <thread>

#include "client/connection/address.h"
#include "meetpass/v1/service.pb.h"
#include "solver/rail/timetable.h"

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

// The server's API as blocking calls. Every one of them throws ServerError if it does not succeed.
class Connection {
 public:
  // Connects, or throws ServerError within a few seconds. A stop cuts off every call, present and
  // future. Calls may come from several threads at once.
  explicit Connection(const Address& address, std::stop_token stop = {});
  ~Connection();

  v1::PutTimetableResponse Call(const v1::PutTimetableRequest& request);
  v1::GetTimetableResponse Call(const v1::GetTimetableRequest& request);
  v1::ReportEventResponse Call(const v1::ReportEventRequest& request);
  v1::GetScheduleResponse Call(const v1::GetScheduleRequest& request);
  v1::ListTerritoriesResponse Call(const v1::ListTerritoriesRequest& request);
  v1::DeleteTerritoryResponse Call(const v1::DeleteTerritoryRequest& request);
  v1::GetSettingsResponse Call(const v1::GetSettingsRequest& request);
  v1::UpdateSettingsResponse Call(const v1::UpdateSettingsRequest& request);
  v1::WhatIfResponse Call(const v1::WhatIfRequest& request);
  v1::ListDaysResponse Call(const v1::ListDaysRequest& request);
  v1::ListEventsResponse Call(const v1::ListEventsRequest& request);
  v1::GetIdentityResponse Call(const v1::GetIdentityRequest& request);

  // Hands over each message until the stream ends, which is always a ServerError, or `on_message`
  // throws. Heartbeats are asked for, and not handed over: missing three ends the stream.
  [[noreturn]] void Watch(v1::WatchScheduleRequest request,
                          const std::function<void(const v1::WatchScheduleResponse&)>& on_message);

  // Hands over the bytes of the database in order, and returns only if that was all of them.
  void Backup(const std::function<void(std::string_view)>& on_chunk);

  rail::Timetable FetchTimetable(const std::string& territory);

 private:
  class Channel;
  std::unique_ptr<Channel> channel_;
};

}  // namespace meetpass::client
