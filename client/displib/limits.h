#pragma once

#include <cstdint>

// The largest problem that is accepted. docs/displib.md states the same.
namespace meetpass::displib {

inline constexpr std::int64_t kMaxNumber = (std::int64_t{1} << 31) - 1;

// In the whole problem.
inline constexpr int kMaxTrains = 100'000;
inline constexpr int kMaxOperations = 2'000'000;
inline constexpr int kMaxComponents = 2'000'000;
inline constexpr int kMaxSuccessors = 10'000'000;
inline constexpr int kMaxResourceUses = 10'000'000;

// Of a schedule in which the trains run one at a time, each by its slowest route.
inline constexpr std::int64_t kMaxHorizon = std::int64_t{1} << 34;
inline constexpr std::int64_t kMaxCost = (std::int64_t{1} << 41) - 1;

}  // namespace meetpass::displib
