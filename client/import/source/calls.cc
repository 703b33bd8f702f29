#include "client/import/source/calls.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "proto/text/quoting.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

using rail::FormatClockTime;
using rail::InputError;
using text::Quote;

std::optional<absl::CivilDay> ParseAs(std::string_view form, std::string_view text) {
  if (text.size() != form.size()) return std::nullopt;
  int year = 0;
  int month = 0;
  int day = 0;
  for (size_t i = 0; i < form.size(); ++i) {
    if (!absl::ascii_isalpha(form[i])) {
      if (text[i] != form[i]) return std::nullopt;
      continue;
    }
    if (!absl::ascii_isdigit(text[i])) return std::nullopt;
    int& part = form[i] == 'Y' ? year : (form[i] == 'M' ? month : day);
    part = part * 10 + (text[i] - '0');
  }
  const absl::CivilDay date(year, month, day);
  if (year < 1000 || date.month() != month || date.day() != day) return std::nullopt;
  return date;
}

// A time that goes back is on the next day only if that makes it at most this much later. Twelve
// hours would take in the afternoon of a clock without PM.
constexpr rail::Seconds kLongestStepOverMidnight = 10 * rail::kHour;

void MergeNeighbours(std::vector<Call>& calls) {
  std::vector<Call> merged;
  for (Call& call : calls) {
    if (merged.empty() || merged.back().station != call.station) {
      merged.push_back(std::move(call));
      continue;
    }
    Call& first = merged.back();
    if (!first.arrival) first.arrival = call.arrival;
    if (call.departure) first.departure = call.departure;
    if (first.track.empty()) first.track = call.track;
    first.passes = first.passes && call.passes;
  }
  calls = std::move(merged);
}

}  // namespace

std::optional<absl::CivilDay> ParseDate(std::string_view text) {
  for (const std::string_view form : {"YYYYMMDD", "YYYY-MM-DD", "YYYY/MM/DD", "DD.MM.YYYY"}) {
    if (const auto date = ParseAs(form, text)) return date;
  }
  return std::nullopt;
}

absl::CivilDay ToDate(std::string_view argument, std::string_view text) {
  if (const auto date = ParseDate(text)) return *date;
  throw rail::InputError(
      fmt::format("{} {} is not a date; write YYYY-MM-DD", argument, text::Quote(text)));
}

bool SettleCalls(std::vector<Call>& calls, const std::vector<Station>& stations,
                 const std::function<std::string(size_t)>& place) {
  const auto name = [&](size_t i) { return Quote(stations[calls[i].station].name); };
  bool started_again = false;
  rail::Seconds latest = 0;
  size_t latest_call = 0;
  for (size_t i = 0; i < calls.size(); ++i) {
    Call& call = calls[i];
    if (!call.arrival) call.arrival = call.departure;
    if (!call.departure) call.departure = call.arrival;
    if (!call.arrival) continue;
    for (rail::Seconds* const time : {&*call.arrival, &*call.departure}) {
      const rail::Seconds step = ClockStep(latest, *time);
      if (*time < latest && step > kLongestStepOverMidnight) {
        throw InputError(fmt::format("{}: the time goes back, from {} at {} to {} at {}", place(i),
                                     FormatClockTime(latest), name(latest_call),
                                     FormatClockTime(*time), name(i)));
      }
      started_again = started_again || *time < latest;
      *time = latest = *time < latest ? latest + step : *time;
      latest_call = i;
    }
  }
  const size_t written = calls.size();
  MergeNeighbours(calls);
  if (calls.size() >= 2 && !calls.front().arrival) {
    throw InputError(fmt::format("{}: it has no time at its first stop, {}", place(0), name(0)));
  }
  if (calls.size() >= 2 && !calls.back().arrival) {
    throw InputError(fmt::format("{}: it has no time at its last stop, {}", place(written - 1),
                                 name(calls.size() - 1)));
  }
  return started_again;
}

void Shift(std::vector<Call>& calls, rail::Seconds by) {
  for (Call& call : calls) {
    if (call.arrival) *call.arrival += by;
    if (call.departure) *call.departure += by;
  }
}

void CheckDraftSize(size_t trains, size_t calls) {
  if (trains > translation::kMaxTrains) {
    throw InputError(
        fmt::format("the day has more than the limit of {} trains", translation::kMaxTrains));
  }
  if (calls > translation::kMaxMovements) {
    throw InputError(
        fmt::format("the day has more than the limit of {} calls", translation::kMaxMovements));
  }
}

void DropUnusedStations(Draft& draft) {
  constexpr StationIndex kUnused = -1;
  std::vector<StationIndex> renumbered(draft.stations.size(), kUnused);
  for (const Trip& trip : draft.trips) {
    for (const Call& call : trip.calls) renumbered[call.station] = 0;
  }
  std::vector<Station> used;
  for (size_t i = 0; i < renumbered.size(); ++i) {
    if (renumbered[i] == kUnused) continue;
    renumbered[i] = static_cast<StationIndex>(used.size());
    used.push_back(std::move(draft.stations[i]));
  }
  draft.stations = std::move(used);
  for (Trip& trip : draft.trips) {
    for (Call& call : trip.calls) call.station = renumbered[call.station];
  }
  auto& patterns = draft.other_patterns;
  for (std::vector<StationIndex>& pattern : patterns) {
    for (StationIndex& station : pattern) station = renumbered[station];
    std::erase(pattern, kUnused);
    pattern.erase(std::unique(pattern.begin(), pattern.end()), pattern.end());
  }
  std::erase_if(patterns, [](const auto& pattern) { return pattern.size() < 2; });
  std::sort(patterns.begin(), patterns.end());
  patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
}

}  // namespace meetpass::importing
