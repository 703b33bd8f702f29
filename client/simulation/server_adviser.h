#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>

#include "client/simulation/adviser.h"
#include "client/simulation/feed.h"

namespace meetpass::simulation {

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
