#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "solver/rail/clock_time.h"

namespace meetpass::rail {

enum class Objective : std::uint8_t { kTotalDelay, kFinalDelay, kDelayedTrains, kDelayedMovements };

// kAuto is only a setting; kPropagation and kGreedy appear only in a summary.
enum class Method : std::uint8_t { kAuto, kCbc, kSearch, kReference, kPropagation, kGreedy };

struct Settings {
  Objective objective = Objective::kTotalDelay;
  // Only movements timetabled to start before now + horizon are minimised and counted, and a
  // train's last such movement gives its final delay. While there is no `now`, all of them are.
  std::optional<Seconds> horizon;
  // The most that a movement may be delayed, unless its end is already in the past.
  std::optional<Seconds> max_delay;
  std::chrono::milliseconds time_limit = std::chrono::seconds(10);
  Method method = Method::kAuto;

  bool operator==(const Settings&) const = default;
};

}  // namespace meetpass::rail
