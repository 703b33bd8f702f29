#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "solver/rail/clock_time.h"

namespace meetpass::rail {

enum class Objective : std::uint8_t { kTotalDelay, kFinalDelay, kDelayedTrains, kDelayedMovements };

enum class Method : std::uint8_t {
  kAuto,  // Only a setting.
  kCbc,
  kSearch,
  kReference,
  kPropagation,  // Only in a summary.
  kGreedy,       // Only in a summary.
  // Two yardsticks, which do not optimise.
  kKeepOrder,  // Only a setting.
  kFirstCome,
  kAnnealing,  // Only in a summary.
};

struct Settings {
  Objective objective = Objective::kTotalDelay;
  // Only movements timetabled to start before now + horizon are minimised and counted, and a
  // train's last such movement gives its final delay. While there is no `now`, all of them are.
  std::optional<Seconds> horizon;
  // The most that a movement may be delayed, unless its end is already in the past.
  std::optional<Seconds> max_delay;
  std::chrono::milliseconds time_limit = std::chrono::seconds(10);
  Method method = Method::kAuto;
  // These are described in settings.proto.
  Seconds commitment_window = 0;
  Seconds minimum_gain = 0;
  Seconds buffer = 0;
  int buffer_allowance = 10;
  std::optional<Seconds> cancel_threshold;
  Seconds report_grace = 10;

  bool operator==(const Settings&) const = default;
};

}  // namespace meetpass::rail
