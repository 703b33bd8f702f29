#pragma once

#include <absl/time/civil_time.h>

#include <optional>
#include <string_view>

namespace meetpass::importing {

// Reads "2026-05-13" or "20260513", and "2026/05/13" or "13.05.2026". Not "05/06/2026", which is in
// May or in June.
std::optional<absl::CivilDay> ParseDate(std::string_view text);

// The same, or rail::InputError naming `argument`.
absl::CivilDay ToDate(std::string_view argument, std::string_view text);

}  // namespace meetpass::importing
