#include "client/import/gtfs/stop_times.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <limits>
#include <set>
#include <tuple>

#include "client/import/source/calls.h"
#include "client/import/source/names.h"
#include "client/import/source/notes.h"
#include "proto/text/fields.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::gtfs {
namespace {

enum { kTrip, kStop, kSequence, kArrival, kDeparture, kPickup, kDropOff };

struct OtherCall {
  int trip;
  std::uint32_t sequence;
  int stop;
};

std::vector<std::vector<int>> ToPatterns(std::deque<OtherCall>& calls) {
  std::sort(calls.begin(), calls.end(), [](const OtherCall& a, const OtherCall& b) {
    return std::tie(a.trip, a.sequence) < std::tie(b.trip, b.sequence);
  });
  std::set<std::vector<int>> patterns;
  std::vector<int> pattern;
  while (!calls.empty()) {
    const OtherCall call = calls.front();
    calls.pop_front();
    pattern.push_back(call.stop);
    if (!calls.empty() && calls.front().trip == call.trip) continue;
    patterns.insert(pattern);
    pattern.clear();
  }
  return {patterns.begin(), patterns.end()};
}

// A row that comes twice counts once.
void Order(Itinerary& itinerary, const tables::Origin& origin) {
  std::vector<StopTime>& rows = itinerary.stop_times;
  std::ranges::stable_sort(rows, {}, &StopTime::sequence);
  const auto are_same = [](const StopTime& a, const StopTime& b) {
    return a.sequence == b.sequence && a.stop == b.stop && a.arrival == b.arrival &&
           a.departure == b.departure;
  };
  rows.erase(std::unique(rows.begin(), rows.end(), are_same), rows.end());
  const auto clash = std::ranges::adjacent_find(rows, {}, &StopTime::sequence);
  if (clash == rows.end() || !itinerary.fault.empty()) return;
  itinerary.fault = fmt::format("{}: stop_sequence {} is that of line {} too",
                                origin.Place(clash[1].line), clash->sequence, clash->line);
}

}  // namespace

std::optional<rail::Seconds> ReadTime(const tables::Table& table, size_t column) {
  if (table[column].empty()) return std::nullopt;
  const std::optional<rail::Seconds> time = rail::ParseClockTime(table[column]);
  if (!time) table.RefuseCell(column, "is not a clock time such as 07:05:00");
  return time;
}

StopTimes ReadStopTimes(Feed& feed, const Trips& trips, const std::vector<ChosenTrip>& of_the_day) {
  tables::Table table = feed.Open("stop_times", {{{"trip_id"}, true},
                                                 {{"stop_id"}, true},
                                                 {{"stop_sequence"}, true},
                                                 {{"arrival_time"}, true},
                                                 {{"departure_time"}, true},
                                                 {{"pickup_type"}},
                                                 {{"drop_off_type"}}});
  StopTimes result{.origin = table.origin()};
  result.itineraries.resize(of_the_day.size());
  std::vector<Itinerary*> itineraries(trips.ids.size());
  for (size_t i = 0; i < of_the_day.size(); ++i) {
    itineraries[of_the_day[i].number] = &result.itineraries[i];
  }

  std::deque<OtherCall> others;
  std::string trip_id;  // Of the row before, which most rows share.
  std::optional<int> trip;
  std::vector<std::string> strays;
  // Takes down another train's call in passing. A fault in it is no concern of this import.
  const auto is_of_the_day = [&](std::string_view id) {
    if (id != trip_id || id.empty()) {
      trip = trips.ids.Find(trip_id = id);
      if (!trip && !table[kStop].empty() && strays.size() < kMostItemsNoted &&
          !trips.MayHaveOther(id)) {
        strays.push_back(fmt::format("line {}: {}", table.line(), ToName(id)));
      }
    }
    if (!trip) return false;
    if (itineraries[*trip] != nullptr) return true;
    const std::string_view text = table[kSequence];
    std::uint32_t sequence = 0;
    if (others.size() < kMostOtherCalls && !trips.is_bus[*trip] && !trips.is_headed_as_bus[*trip] &&
        !table[kStop].empty() &&
        std::from_chars(text.data(), text.data() + text.size(), sequence).ec == std::errc()) {
      others.push_back({*trip, sequence, result.stops.Add(table, kStop).first});
    }
    return false;
  };
  for (size_t count = 1; table.NextWhere(kTrip, is_of_the_day); ++count) {
    CheckDraftSize(0, count);
    Itinerary& itinerary = *itineraries[*trip];
    try {
      table.Filled(kSequence);
      itinerary.stop_times.push_back({.sequence = static_cast<std::uint32_t>(*table.Integer(
                                          kSequence, 0, std::numeric_limits<std::uint32_t>::max())),
                                      .stop = result.stops.Add(table, kStop).first,
                                      .arrival = ReadTime(table, kArrival),
                                      .departure = ReadTime(table, kDeparture),
                                      .line = table.line(),
                                      .passes = table[kPickup] == "1" && table[kDropOff] == "1"});
    } catch (const rail::InputError& error) {
      if (itinerary.fault.empty()) itinerary.fault = error.what();
    }
  }
  AddNote(feed.notes(), "Stop times were left out whose trips are not in trips.txt", strays);
  for (Itinerary& itinerary : result.itineraries) Order(itinerary, result.origin);
  result.other_patterns = ToPatterns(others);
  return result;
}

std::vector<Runs> ReadRuns(Feed& feed, const Trips& trips,
                           const std::vector<ChosenTrip>& of_the_day) {
  std::vector<Runs> all(of_the_day.size());
  if (!feed.Has("frequencies")) return all;
  enum { kTrip, kStart, kEnd, kHeadway, kExact };
  tables::Table table = feed.Open("frequencies", {{{"trip_id"}, true},
                                                  {{"start_time"}, true},
                                                  {{"end_time"}, true},
                                                  {{"headway_secs"}, true},
                                                  {{"exact_times"}}});
  Runs* runs = nullptr;
  const auto is_of_the_day = [&](std::string_view id) {
    const int number = trips.ids.Find(id).value_or(-1);
    const auto trip = std::ranges::lower_bound(of_the_day, number, {}, &ChosenTrip::number);
    if (trip == of_the_day.end() || trip->number != number) return false;
    runs = &all[trip - of_the_day.begin()];
    return true;
  };
  int count = 0;
  while (table.NextWhere(kTrip, is_of_the_day)) {
    for (const size_t column : {kStart, kEnd, kHeadway}) table.Filled(column);
    const rail::Seconds first = *ReadTime(table, kStart);
    const rail::Seconds end = *ReadTime(table, kEnd);
    const rail::Seconds headway = *table.Integer(kHeadway, 1, text::kMaxSpan);
    if (end < first) {
      table.RefuseCell(kEnd, "is before start_time; after midnight, go on counting the hours");
    }
    if (table.Integer(kExact, 0, 1) != 1) runs->exact = false;
    for (rail::Seconds start = first; start == first || start < end; start += headway) {
      if (++count > translation::kMaxTrains) {
        table.Refuse(fmt::format("this makes more than the limit of {} trains", count - 1));
      }
      runs->starts.insert(start);
    }
  }
  return all;
}

}  // namespace meetpass::importing::gtfs
