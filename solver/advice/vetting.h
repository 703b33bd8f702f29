#pragma once

#include <chrono>

#include "solver/day/past/past.h"
#include "solver/rail/input_error.h"

namespace meetpass::advice {

inline constexpr std::chrono::seconds kVettingTime{5};

// Throws rail::VettingTimeout.
[[noreturn]] void RefuseAsTooSlow();

// Throws rail::InputError of kind kClash, naming what is in its way, if the override cannot be met.
// Throws rail::VettingTimeout soon after the deadline.
void VetOverride(const day::Evidence& before, rail::Event event,
                 std::chrono::steady_clock::time_point deadline);

}  // namespace meetpass::advice
