#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "client/connection/address.h"
#include "client/connection/connection.h"
#include "client/dashboard/update.pb.h"
#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::dashboard {

// What the events would cost if nobody dispatched: with no overrides, and with every train in its
// timetabled order, track and route as far as the reports allow. It is counted as under `settings`,
// at the territory's `now`. After a stop, the result is of no use.
rail::Summary DoNothing(std::shared_ptr<const rail::Timetable> timetable,
                        std::span<const rail::Event> events, const rail::Settings& settings,
                        std::optional<rail::Seconds> now, const std::stop_token& stop);

// A day's timetable and events, as far as a page has been told of them. What calls the server
// throws client::ServerError.
class FollowedDay {
 public:
  // Fetches the day on which `snapshot` was published, and describes it in `start`.
  FollowedDay(client::Connection& connection, const v1::Schedule& snapshot, DayStart& start);

  // Fetches the events that `schedule` takes into account, if some are new, and adds them to
  // `update`.
  void CatchUp(client::Connection& connection, const v1::Schedule& schedule, Update& update);

  // Without the extra trains.
  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // In the order of the log, which may be ahead of the schedule.
  const std::vector<rail::Event>& events() const { return events_; }

 private:
  std::uint64_t id_;
  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Situation situation_;
  std::vector<rail::Event> events_;
};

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

struct RelayOptions {
  client::Address server;
  std::string territory;  // The server's first if empty. One that is not there is waited for.
  bool read_only = false;
};

// Tells one page of one territory, over a subscription of its own. Returns when `send` does not
// succeed, or after an update with a fault, as when the server is lost or a stop is requested.
void Relay(const RelayOptions& options, const std::function<bool(const Update&)>& send,
           const std::stop_token& stop);

}  // namespace meetpass::dashboard
