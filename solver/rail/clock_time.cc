#include "solver/rail/clock_time.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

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

std::string_view Trim(std::string_view text) {
  // Besides the plain one, the two no-break spaces that programs put before AM and PM.
  for (size_t size = 0; size != text.size();) {
    size = text.size();
    for (const std::string_view space : {" ", "\t", "\u00a0", "\u202f"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

// "7:05", "07:05:30", "07.05" or "07.05.30".
std::optional<Seconds> ParseDial(std::string_view text) {
  const size_t first = text.find_first_of(":.");
  if (first == std::string_view::npos) return std::nullopt;
  const size_t second = std::min(text.find(text[first], first + 1), text.size());
  const auto hours = ParseDigits(text.substr(0, first), 1, 3);
  const auto minutes = ParseDigits(text.substr(first + 1, second - first - 1), 2, 2);
  const auto seconds = second == text.size() ? 0 : ParseDigits(text.substr(second + 1), 2, 2);
  if (!hours || !minutes || !seconds || *minutes > 59 || *seconds > 59) return std::nullopt;
  return *hours * kHour + *minutes * kMinute + *seconds;
}

}  // namespace

std::optional<Seconds> ParseClockTime(std::string_view text) {
  if (const auto time = ParseDial(text)) return time;
  text = Trim(text);
  const size_t letter = text.find_first_of("AaPp");
  const auto time = ParseDial(Trim(text.substr(0, letter)));
  if (!time || letter == std::string_view::npos) return time;
  constexpr Seconds kHalfDay = 12 * kHour;
  constexpr std::array<std::string_view, 6> kEndings = {"M", "m", ".M.", ".m.", ". m.", ".m"};
  const bool afternoon = text[letter] == 'P' || text[letter] == 'p';
  if (std::ranges::count(kEndings, text.substr(letter + 1)) == 0 || *time >= kHalfDay + kHour ||
      (afternoon && *time < kHour)) {
    return std::nullopt;
  }
  return *time % kHalfDay + (afternoon ? kHalfDay : 0);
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
