#include "client/views/quantities.h"

#include <fmt/format.h>

#include "solver/rail/clock_time.h"

namespace meetpass::client {

std::string FormatDuration(const google::protobuf::Duration& duration) {
  if (duration.nanos() == 0 || duration.seconds() >= rail::kMinute) {
    return rail::FormatDuration(duration.seconds());
  }
  const double seconds = static_cast<double>(duration.seconds()) + duration.nanos() / 1e9;
  constexpr double kRoundsToASecond = 0.9995;
  return seconds < kRoundsToASecond ? fmt::format("{:.3g}ms", seconds * 1e3)
                                    : fmt::format("{:.3g}s", seconds);
}

std::string Count(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace meetpass::client
