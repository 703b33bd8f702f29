#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace meetpass::rail {

// A duration, or a clock time counted from the start of the service day.
using Seconds = std::int64_t;

inline constexpr Seconds kMinute = 60;
inline constexpr Seconds kHour = 60 * kMinute;
inline constexpr Seconds kDay = 24 * kHour;

// Reads "7:05", "07:05:30", "07.05" or "7:05 AM". Hours go on to 999: "25:10" is the next morning.
std::optional<Seconds> ParseClockTime(std::string_view text);

// "07:05:00".
std::string FormatClockTime(Seconds time);

// "45s", "30m", "1h05m30s".
std::string FormatDuration(Seconds duration);

}  // namespace meetpass::rail
