#include "client/import/sheet/drafter.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "client/import/sheet/vocabulary.h"
#include "client/import/source/calls.h"
#include "client/import/source/notes.h"
#include "client/import/tables/cell.h"
#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

using rail::InputError;
using text::Quote;

// Between the two parts of a train that goes on in another grid.
constexpr rail::Seconds kLongestWait = 2 * rail::kHour;
// Between two calls. More is a time of the evening that should have come before the morning's.
constexpr rail::Seconds kLongestRun = 18 * rail::kHour;

void CheckId(std::string_view what, std::string_view id, const Place& place) {
  try {
    text::CheckId(what, id);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place(), error.what()));
  }
  // A spreadsheet makes 1.00E+02 of train 1E02.
  if ((id.find("E+") != std::string_view::npos && tables::ParseNumber(id)) || IsFormulaError(id)) {
    throw InputError(
        fmt::format("{}: {} {} has been spoilt by a spreadsheet; type it again as text", place(),
                    what, Quote(id)));
  }
}

void CheckSteps(const std::vector<Call>& calls, std::string_view place) {
  std::optional<rail::Seconds> before;
  for (const Call& call : calls) {
    if (!call.arrival) continue;
    for (const rail::Seconds time : {*call.arrival, *call.departure}) {
      if (time - before.value_or(time) > kLongestRun) {
        throw InputError(fmt::format("{} has no call between {} and {}; are its times in order?",
                                     place, rail::FormatClockTime(*before),
                                     rail::FormatClockTime(time)));
      }
      before = time;
    }
  }
}

bool AreSame(const Trip& a, const Trip& b) {
  const auto key = [](const Call& call) {
    return std::tie(call.station, call.arrival, call.departure, call.track);
  };
  return std::ranges::equal(a.calls, b.calls, {}, key, key);
}

// Appends `second` to `first` if it goes on from there.
bool Join(std::vector<Call>& first, std::vector<Call> second) {
  const rail::Seconds arrival = *first.back().arrival;
  const rail::Seconds wait = ClockStep(arrival, *second.front().departure);
  if (first.back().station != second.front().station || wait > kLongestWait) return false;
  Shift(second, arrival + wait - *second.front().departure);
  first.back().departure = second.front().departure;
  if (first.back().track.empty()) first.back().track = second.front().track;
  first.insert(first.end(), second.begin() + 1, second.end());
  return true;
}

}  // namespace

StationIndex Drafter::StationNamed(std::string_view name, const Place& place) {
  const auto [station, added] =
      stations_.emplace(tables::Caseless(name), static_cast<StationIndex>(stations_.size()));
  if (added) {
    CheckId("station", name, place);
    if (stations_.size() > translation::kMaxSegments) {
      throw InputError(fmt::format("{}: there are more than the limit of {} stations", place(),
                                   translation::kMaxSegments));
    }
    draft_.stations.push_back({std::string(name), std::string(name)});
  }
  return station->second;
}

std::vector<rail::Seconds> Drafter::TimesOf(std::string_view cell, const TimeReader& reader,
                                            const Place& place) {
  std::optional<CellTimes> read = reader.Read(cell);
  if (!read) throw InputError(fmt::format("{}: {} {}", place(), Quote(cell), reader.WhyNot(cell)));
  if (!read->footnote.empty()) Remark("These marks beside times were not read", read->footnote);
  return std::move(read->times);
}

Trip Drafter::Settle(Trip trip, const std::function<std::string(size_t)>& place) {
  CheckId("train", trip.id, [&] { return place(0); });
  const auto named_place = [&](size_t call) {
    return fmt::format("{}: train {}", place(call), Quote(trip.id));
  };
  const bool started_again = SettleCalls(trip.calls, draft_.stations, named_place);
  CheckSteps(trip.calls, named_place(0));
  if (started_again) Remark(kStartedAgain, trip.id);
  if (trip.calls.size() < 2) {
    throw InputError(named_place(0) +
                     " calls at only one station; mend it, or leave it out with --skip");
  }
  if (trip.calls.front().departure < request_.day_starts) Shift(trip.calls, rail::kDay);
  return trip;
}

void Drafter::Add(Trip trip, const std::string& place) {
  CheckDraftSize(0, calls_ += trip.calls.size());
  const auto [earlier, added] = added_.emplace(trip.id, Added{draft_.trips.size(), place});
  if (added) {
    draft_.trips.push_back(std::move(trip));
    CheckDraftSize(draft_.trips.size(), 0);
    return;
  }
  Trip& first = draft_.trips[earlier->second.index];
  if (AreSame(first, trip)) return Remark("Given twice alike, and taken once", trip.id);
  if (!Join(first.calls, trip.calls)) {
    if (!Join(trip.calls, first.calls)) {
      throw InputError(fmt::format(
          "{}: train {} has other times at {}; give each train its own number, or choose among a "
          "workbook's sheets with --sheet",
          place, Quote(trip.id), earlier->second.place));
    }
    first.calls = std::move(trip.calls);
  }
  Remark("Given in parts, which were joined", first.id);
}

void Drafter::AddPattern(std::vector<StationIndex> stations) {
  draft_.other_patterns.push_back(std::move(stations));
}

void Drafter::SetDate(std::optional<absl::CivilDay> date) {
  if (!date) return;
  const std::string text = absl::FormatCivilTime(*date);
  if (!draft_.service_date.empty() && draft_.service_date != text) {
    throw InputError(fmt::format("the sheets begin on {} and on {}; choose with --sheet or --date",
                                 draft_.service_date, text));
  }
  draft_.service_date = text;
}

void Drafter::Remark(const std::string& what, std::string_view item) {
  std::vector<std::string>& items = remarks_[what];
  if (items.size() < kMostItemsNoted && std::ranges::count(items, item) == 0) {
    items.emplace_back(item);
  }
}

Draft Drafter::Finish() {
  SetDate(request_.date);
  DropUnusedStations(draft_);
  std::map<std::string, std::string_view> spellings;
  for (const Station& station : draft_.stations) {
    const auto [other, added] = spellings.emplace(tables::Fold(station.name), station.name);
    if (added) continue;
    const std::string what = "Taken for different stations, though they are spelt much alike";
    Remark(what, other->second);
    Remark(what, station.name);
  }
  skipped_.Finish(draft_.notes);
  for (const auto& [what, items] : remarks_) AddNote(draft_.notes, what, items);
  return std::move(draft_);
}

}  // namespace meetpass::importing::sheet
