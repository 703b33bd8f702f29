#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "meetpass/v1/schedule.pb.h"

namespace meetpass::bench {

// Many subscribers, each on a connection of its own, all served by one thread. Not thread-safe.
class Crowd {
 public:
  struct Arrival {
    std::chrono::steady_clock::time_point time;
    std::uint32_t day = 0;  // Counted from the subscription's first, which is 0.
    std::uint32_t event_sequence = 0;
  };
  struct Subscriber {
    std::string territory;
    bool stalls = false;  // After its first message, it reads nothing until Unstall.
    bool merges = false;  // It keeps `schedule`. The others read only each message's numbers.
    // What it heard.
    std::vector<Arrival> arrivals;
    v1::Schedule schedule;
    std::string fault;
  };

  // Returns once each has had its first message.
  Crowd(const std::string& address, std::vector<Subscriber> subscribers);
  ~Crowd();

  void Unstall();
  // Waits until each subscriber of the territory has that revision. False if one never does.
  bool Await(const std::string& territory, std::uint64_t revision);
  // Ends the subscriptions.
  std::vector<Subscriber> Disband();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace meetpass::bench
