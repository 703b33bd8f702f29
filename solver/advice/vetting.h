#pragma once

#include <chrono>

#include "solver/live/past.h"
#include "solver/rail/input_error.h"

namespace meetpass::advice {

inline constexpr std::chrono::seconds kVettingTime{5};

// It is not known whether the override can be met.
class VettingTimeout : public rail::InputError {
 public:
  VettingTimeout();
};

// Throws rail::InputError of kind kClash, naming what is in its way, if the override cannot be met.
// Throws VettingTimeout soon after the deadline.
void VetOverride(const live::Evidence& before, rail::Event event,
                 std::chrono::steady_clock::time_point deadline);

}  // namespace meetpass::advice
