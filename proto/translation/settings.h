#pragma once

#include "meetpass/v1/settings.pb.h"
#include "solver/rail/settings.h"

namespace meetpass::translation {

inline constexpr rail::Seconds kMaxTimeLimit = rail::kHour;
inline constexpr rail::Seconds kMaxBuffer = rail::kHour;
inline constexpr int kMaxBufferAllowance = 1000;  // In percent.

// `base` with the fields that are given. A zero horizon, `max_delay` or `cancel_threshold` clears
// it. Throws rail::InputError.
rail::Settings MergeSettings(rail::Settings base, const v1::Settings& changes);

// Sets every field, so that merging the result into any settings gives these.
v1::Settings ToMessage(const rail::Settings& settings);

v1::Objective ToMessage(rail::Objective objective);
v1::Method ToMessage(rail::Method method);

}  // namespace meetpass::translation
