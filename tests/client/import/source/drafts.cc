#include "tests/client/import/source/drafts.h"

#include <fmt/format.h>

#include <set>
#include <stdexcept>

#include "proto/text/fields.h"
#include "solver/rail/input_error.h"

namespace meetpass::test {
namespace {

using importing::Call;
using importing::Draft;

void Require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(fmt::format("the draft breaks a promise: {}", promise));
}

void CheckIds(const auto& items) {
  std::set<std::string> ids;
  for (const auto& item : items) {
    text::CheckId("id", item.id);
    Require(ids.insert(item.id).second, "unique ids");
  }
}

void CheckPromises(const Draft& draft) {
  try {
    text::CheckId("territory", draft.territory);
    CheckIds(draft.stations);
    CheckIds(draft.trips);
    for (const auto& station : draft.stations) text::CheckName("name", station.name);
  } catch (const rail::InputError& error) {
    Require(false, error.what());
  }
  Require(!draft.trips.empty(), "a trip");
  std::set<importing::StationIndex> used;
  for (const importing::Trip& trip : draft.trips) {
    Require(trip.calls.size() >= 2, "two calls");
    Require(trip.calls.front().arrival && trip.calls.back().arrival, "times at the ends");
    rail::Seconds latest = 0;
    importing::StationIndex before = -1;
    for (const Call& call : trip.calls) {
      Require(call.station != before, "no station twice in a row");
      used.insert(before = call.station);
      Require(call.arrival.has_value() == call.departure.has_value(), "both times or neither");
      if (!call.arrival) continue;
      Require(latest <= *call.arrival && *call.arrival <= *call.departure, "times never go back");
      latest = *call.departure;
    }
  }
  Require(used.size() == draft.stations.size(), "only stations with calls");
  for (const auto& pattern : draft.other_patterns) {
    Require(pattern.size() >= 2, "patterns of two stations");
    for (const auto station : pattern)
      Require(used.contains(station), "patterns of these stations");
  }
}

std::string ShortTime(rail::Seconds time) {
  std::string text = rail::FormatClockTime(time);
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  return text.substr(text.starts_with('0') ? 1 : 0);
}

}  // namespace

std::string Show(const Draft& draft) {
  CheckPromises(draft);
  std::string text;
  for (const importing::Trip& trip : draft.trips) {
    text += trip.id + ":";
    for (const Call& call : trip.calls) {
      text += " " + draft.stations.at(call.station).name;
      if (call.arrival) text += fmt::format(" {}", ShortTime(*call.arrival));
      if (call.departure != call.arrival) text += fmt::format("-{}", ShortTime(*call.departure));
      if (!call.track.empty()) text += " #" + call.track;
      text += &call == &trip.calls.back() ? "\n" : ",";
    }
  }
  return text;
}

std::string Notes(const Draft& draft) { return fmt::format("{}", fmt::join(draft.notes, "\n")); }

}  // namespace meetpass::test
