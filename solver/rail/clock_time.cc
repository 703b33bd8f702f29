#include "solver/rail/clock_time.h"

#include <fmt/format.h>

#include <algorithm>

namespace meetpass::rail {
namespace {

std::optional<Seconds> ParseDigits(std::string_view text, size_t fewest, size_t most) {
  if (text.size() < fewest || text.size() > most) return std::nullopt;
  Seconds value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    value = value * 10 + (digit - '0');
  }
  return value;
}

}  // namespace

std::optional<Seconds> ParseClockTime(std::string_view text) {
  const size_t first = text.find(':');
  if (first == std::string_view::npos) return std::nullopt;
  const size_t second = std::min(text.find(':', first + 1), text.size());
  const auto hours = ParseDigits(text.substr(0, first), 1, 3);
  const auto minutes = ParseDigits(text.substr(first + 1, second - first - 1), 2, 2);
  const auto seconds = second == text.size() ? 0 : ParseDigits(text.substr(second + 1), 2, 2);
  if (!hours || !minutes || !seconds || *minutes > 59 || *seconds > 59) return std::nullopt;
  return *hours * kHour + *minutes * kMinute + *seconds;
}

std::string FormatClockTime(Seconds time) {
  // Written by hand because every published movement passes through here twice.
  std::string text(time < 10 * kHour ? 1 : 0, '0');
  text += std::to_string(time / kHour);
  for (const Seconds part : {time / kMinute % 60, time % 60}) {
    text += ':';
    text += static_cast<char>('0' + part / 10);
    text += static_cast<char>('0' + part % 10);
  }
  return text;
}

std::string FormatDuration(Seconds duration) {
  if (duration < kMinute) return fmt::format("{}s", duration);
  const Seconds minutes = duration / kMinute % 60;
  std::string text = duration < kHour        ? fmt::format("{}m", minutes)
                     : duration % kHour == 0 ? fmt::format("{}h", duration / kHour)
                                             : fmt::format("{}h{:02}m", duration / kHour, minutes);
  if (duration % kMinute != 0) text += fmt::format("{:02}s", duration % kMinute);
  return text;
}

}  // namespace meetpass::rail
