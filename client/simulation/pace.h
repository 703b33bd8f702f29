#pragma once

#include <chrono>
#include <optional>
#include <stop_token>
#include <string_view>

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

}  // namespace meetpass::simulation
