#pragma once

#include <absl/time/civil_time.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/draft.h"

namespace meetpass::importing {

// Reads "2026-05-13" or "20260513", and "2026/05/13" or "13.05.2026". Not "05/06/2026", which is in
// May or in June.
std::optional<absl::CivilDay> ParseDate(std::string_view text);

// The same, or rail::InputError naming `argument`.
absl::CivilDay ToDate(std::string_view argument, std::string_view text);

// How long it is from the one time until a clock next shows the other: less than a day.
inline rail::Seconds ClockStep(rail::Seconds from, rail::Seconds to) {
  return ((to - from) % rail::kDay + rail::kDay) % rail::kDay;
}

// Brings a train's calls, as they were written, into the form that Trip promises, except that fewer
// than two may remain. A lone arrival or departure stands for both, a clock that starts again at
// midnight counts on, and neighbouring calls at one station become one. Returns whether the clock
// did start again. Throws rail::InputError, after `place(position of the call)`.
bool SettleCalls(std::vector<Call>& calls, const std::vector<Station>& stations,
                 const std::function<std::string(size_t)>& place);

// What to note of the trains whose clocks did.
inline constexpr const char* kStartedAgain =
    "Times that start again at midnight were counted on past 24:00";

// Makes all the times later.
void Shift(std::vector<Call>& calls, rail::Seconds by);

// Throws rail::InputError if that is more than a timetable may have.
void CheckDraftSize(size_t trains, size_t calls);

// Drops the stations at which no trip calls, and the patterns that then say nothing or repeat.
void DropUnusedStations(Draft& draft);

}  // namespace meetpass::importing
