#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <stop_token>
#include <string>

#include "client/connection/connection.h"
#include "client/simulation/adviser.h"

namespace meetpass::simulation {

// Sends events to one territory of a server. If the server goes away, it waits for it to come back
// and sends again, which the event's id makes safe. Everything throws client::ServerError.
class Feed {
 public:
  static constexpr std::chrono::seconds kPatience{30};

  // `territory` may be empty, as in a request. A stop ends the waiting for a server.
  Feed(client::Address address, const std::string& territory, std::stop_token stop);

  const std::string& territory() const { return territory_; }
  // The latest that was seen.
  const v1::Schedule& schedule() const { return schedule_; }

  // With `wait`, schedule() then takes the event into account.
  Receipt Send(const v1::Event& event, bool wait);
  void Refresh();
  rail::Timetable FetchTimetable();
  std::uint64_t CountEvents();

 private:
  template <typename Request>
  auto Call(const Request& request, bool can_repeat = true);

  client::Address address_;
  std::stop_token stop_;
  std::unique_ptr<client::Connection> connection_;  // Null during an outage.
  std::string territory_;
  v1::Schedule schedule_;
  std::uint64_t last_sequence_ = 0;
};

}  // namespace meetpass::simulation
