#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "client/connection/connection.h"
#include "client/simulation/adviser.h"
#include "solver/rail/clock_time.h"

namespace meetpass::simulation {

// Lets the clock of a service day run at some multiple of real time.
class Pace {
 public:
  // `speed` is the value of --speed: "60", "0.5" or "max". Throws rail::InputError.
  explicit Pace(std::string_view speed);

  // Sleeps until the clock, which starts at the first time given, shows `time`. False if a stop is
  // requested.
  bool WaitFor(rail::Seconds time, const std::stop_token& stop);

 private:
  std::optional<double> factor_;
  std::optional<rail::Seconds> first_;
  std::chrono::steady_clock::time_point began_;
};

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
  std::uint64_t day_ = 0;  // No event goes to another.
  v1::Schedule schedule_;
  std::uint64_t last_sequence_ = 0;
};

// A server's territory. Each report waits for its solve. Of a schedule, only the trains are filled
// in, without those that others have added. Throws client::ServerError.
class ServerAdviser : public Adviser {
 public:
  // `on_sent` hears of each event that was not refused, repeats included.
  ServerAdviser(Feed& feed, std::shared_ptr<const rail::Timetable> timetable,
                std::function<void(const v1::Event&)> on_sent);

  Receipt Report(const rail::Event& event) override;
  std::shared_ptr<const rail::Schedule> Advise() override;

 private:
  Feed& feed_;
  std::shared_ptr<const rail::Timetable> timetable_;  // With the extra trains reported here.
  std::function<void(const v1::Event&)> on_sent_;
  std::chrono::steady_clock::time_point last_heard_;
  std::uint64_t revision_ = 0;  // Of `advice_`.
  std::shared_ptr<const rail::Schedule> advice_;
};

}  // namespace meetpass::simulation
