#include "proto/text/service_day.h"

#include <absl/time/civil_time.h>
#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {

using rail::InputError;

void CheckServiceDate(const std::string& text) {
  if (text.empty()) return;
  absl::CivilDay day;
  if (text.size() != std::string_view("YYYY-MM-DD").size() || !absl::ParseCivilTime(text, &day) ||
      absl::FormatCivilTime(day) != text || day.year() < 0) {
    throw InputError(fmt::format("service date {} is not a date; write YYYY-MM-DD", Quote(text)));
  }
}

void CheckTimeZone(const std::string& name) {
  if (name.empty()) return;
  // Abseil would take a path as well, and open whatever is there.
  const auto is_plain = [](char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '/' ||
           c == '_' || c == '-' || c == '+';
  };
  absl::TimeZone zone;
  if (name.size() > kMaxIdBytes || name.front() < 'A' || name.front() > 'Z' ||
      !std::ranges::all_of(name, is_plain) || !absl::LoadTimeZone(name, &zone)) {
    throw InputError(fmt::format(
        R"(time zone {} is not known; use an IANA name such as "Europe/Rome")", Quote(name)));
  }
}

std::optional<std::chrono::sys_seconds> StartOfDay(const v1::Timetable& timetable) {
  if (timetable.service_date().empty() || timetable.time_zone().empty()) return std::nullopt;
  absl::CivilDay day;
  absl::TimeZone zone;
  absl::ParseCivilTime(timetable.service_date(), &day);
  absl::LoadTimeZone(timetable.time_zone(), &zone);
  const absl::Time noon = absl::FromCivil(absl::CivilHour(day) + 12, zone);
  return std::chrono::sys_seconds(
      std::chrono::seconds(absl::ToUnixSeconds(noon - absl::Hours(12))));
}

}  // namespace meetpass::text
