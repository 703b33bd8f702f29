#include "client/import/sheet/running_reader.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "client/import/sheet/times.h"
#include "client/import/sheet/vocabulary.h"
#include "client/import/source/calls.h"
#include "client/import/source/names.h"
#include "client/import/tables/cell.h"
#include "client/import/tables/sheet.h"
#include "proto/text/fields.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

using rail::InputError;
using rail::Seconds;

constexpr size_t kMostRows = 5'000'000;
constexpr size_t kMostStations = 100'000;
// These tell how the file writes its times.
constexpr int kRowsSurveyed = 10'000;
constexpr Seconds kHalfDay = rail::kDay / 2;
constexpr Seconds kNearMidnight = 15 * rail::kMinute;
constexpr Seconds kOtherZone = 45 * rail::kMinute;
constexpr int kLeastRunsToJudge = 20;

enum Field { kDate, kTrainId, kPlace, kPlannedIn, kPlannedOut, kActualIn, kActualOut };

std::vector<tables::Column> Columns() {
  const auto extended = [](CallColumn column, std::initializer_list<std::string_view> more) {
    tables::Column all = CallColumns()[column];
    all.names.insert(all.names.end(), more);
    return all;
  };
  return {
      {{"date", "service date", "service day", "operating day", "operating date", "day", "datum",
        "betriebstag", "data", "fecha", "dato"},
       true},
      extended(kTrain, {"fahrt_bezeichner"}),
      extended(kStation, {"haltestellen_name"}),
      extended(kArrival, {"arrival planned", "arrival scheduled", "timetabled arrival",
                          "aimed arrival", "planned arrival time", "scheduled arrival time",
                          "sched arr", "scheduled arr", "planned arr", "arr planned",
                          "booked arrival", "sta", "ankunftszeit", "soll ankunft", "ankunft soll"}),
      extended(kDeparture,
               {"departure planned", "departure scheduled", "timetabled departure",
                "aimed departure", "planned departure time", "scheduled departure time",
                "sched dep", "scheduled dep", "planned dep", "dep planned", "booked departure",
                "std", "abfahrtszeit", "soll abfahrt", "abfahrt soll"}),
      {{"actual_arrival", "actual arrival time", "arrival actual", "actual arr", "act arr",
        "arr actual", "real arrival", "recorded arrival", "arrived", "ata", "ist ankunft",
        "ankunft ist", "an_prognose", "arrivo effettivo", "arrivo reale", "arrivée réelle",
        "llegada real"}},
      {{"actual_departure", "actual departure time", "departure actual", "actual dep", "act dep",
        "dep actual", "real departure", "recorded departure", "departed", "atd", "ist abfahrt",
        "abfahrt ist", "ab_prognose", "partenza effettiva", "partenza reale", "départ réel",
        "salida real"}},
  };
}

// Without the offset of a time stamp such as 2026-05-04T06:30:00+02:00. Only differences count.
std::string_view TimeIn(const tables::Table& table, Field field) {
  std::string_view cell = table[field];
  constexpr size_t kDateAndMinutes = 16;
  const size_t offset = cell.find_first_of("+-Z", kDateAndMinutes);
  return offset != std::string_view::npos && cell[4] == '-' ? cell.substr(0, offset) : cell;
}

TimeReader SurveyTimes(tables::Table table) {
  const auto demand = [&](Field one, Field other, std::string_view names) {
    if (table.Has(one) || table.Has(other)) return;
    throw InputError(fmt::format("{}: the header lacks {}", table.origin().Name(), names));
  };
  demand(kPlannedIn, kPlannedOut, R"("arrival" and "departure", the timetabled times)");
  demand(kActualIn, kActualOut, R"("actual_arrival" and "actual_departure")");
  TimeReader times(std::nullopt);
  for (int row = 0; row < kRowsSurveyed && table.Next(); ++row) {
    for (const Field field : {kPlannedIn, kPlannedOut, kActualIn, kActualOut})
      times.Survey(TimeIn(table, field));
  }
  return times;
}

std::optional<Seconds> ReadTime(const tables::Table& table, Field field, const TimeReader& reader) {
  const std::string_view cell = TimeIn(table, field);
  if (cell.empty()) return std::nullopt;
  const std::optional<CellTimes> read = reader.Read(cell);
  if (read && read->times.size() == 1) return read->times.front();
  if (read) table.RefuseCell(field, "holds two times");
  const std::string word = tables::Fold(cell);
  if (MarkOf(cell) != Mark::kNone || word == "na" || word == "nan" || word == "null" ||
      word == "none")
    return std::nullopt;
  table.RefuseCell(field, reader.WhyNot(cell));
}

// The actual time may be on the other side of midnight, whatever its hours say.
RecordedMove MoveOf(Seconds planned, std::optional<Seconds> actual) {
  RecordedMove move = {static_cast<std::int32_t>(planned)};
  if (actual)
    move.delay = static_cast<std::int32_t>(ClockStep(planned, *actual + kHalfDay) - kHalfDay);
  // Databases write midnight where they have no time.
  if (actual && *actual % rail::kDay == 0 && std::abs(*move.delay) > kNearMidnight)
    move.delay.reset();
  return move;
}

// A record in another time zone than its timetable makes most trains that much early or late.
void CheckOneClock(const Running& running) {
  std::vector<std::int32_t> delays;
  for (const RecordedRun& run : running.runs) {
    const RecordedCall& last = run.calls.back();
    if (last.arrival.delay) delays.push_back(*last.arrival.delay);
  }
  const auto far_off =
      std::ranges::count_if(delays, [](Seconds delay) { return std::abs(delay) > kOtherZone; });
  if (std::ssize(delays) < kLeastRunsToJudge || far_off < std::ssize(delays) * 9 / 10) return;
  throw InputError(
      fmt::format("{} of the {} recorded trains end over {} from their timetabled times; give the "
                  "actual and the timetabled times in one time zone",
                  far_off, delays.size(), rail::FormatDuration(kOtherZone)));
}

// Brings calls, as they were written, into the form that RecordedRun promises, except that fewer
// than two may remain. Of rows that repeat a call, the first with a recorded time counts.
void Settle(std::vector<RecordedCall>& calls) {
  std::int32_t latest = 0;
  for (RecordedCall& call : calls) {
    for (RecordedMove* move : {&call.arrival, &call.departure}) {
      if (move->planned < latest - kHalfDay) move->planned += rail::kDay;
      latest = std::max(latest, move->planned);
    }
  }
  std::ranges::stable_sort(calls, {}, [](const RecordedCall& call) {
    return std::pair(call.arrival.planned, call.departure.planned);
  });
  std::vector<RecordedCall> settled;
  for (const RecordedCall& call : calls) {
    if (call.departure.planned < call.arrival.planned) continue;
    if (settled.empty() || (settled.back().station != call.station &&
                            settled.back().departure.planned <= call.arrival.planned)) {
      settled.push_back(call);
    } else if (RecordedCall& same = settled.back(); same.station == call.station) {
      if (!same.arrival.delay && same.arrival.planned == call.arrival.planned)
        same.arrival = call.arrival;
      if (!same.departure.delay || same.departure.planned < call.departure.planned)
        same.departure = call.departure;
    }
  }
  calls = std::move(settled);
}

class RunningReader {
 public:
  void Read(const std::string& path, const std::string& code_page) {
    const tables::TableFile file(path, Columns());
    tables::Reading surveying = {.code_page = code_page};
    TimeReader times = SurveyTimes(file.Open(surveying));
    tables::Reading reading = {.code_page = code_page};
    tables::Table table = file.Open(reading);
    const size_t rows_before = rows_;
    while (table.Next()) ReadRow(table, times);
    if (rows_ == rows_before) throw InputError(table.origin().Name() + " has no recorded calls");
    running_.notes.insert(running_.notes.end(), reading.notes.begin(), reading.notes.end());
  }

  Running Finish() && {
    size_t calls = 0;
    for (auto& [key, written] : runs_) {
      Settle(written);
      if (written.size() < 2) continue;
      calls += written.size();
      running_.runs.push_back({key.first, key.second, std::move(written)});
    }
    if (calls < rows_) {
      running_.notes.push_back(fmt::format(
          "Of {} recorded calls, {} were not used: they repeat another, have no timetabled time or "
          "one out of order, or are their train's only call.",
          rows_, rows_ - calls));
    }
    CheckOneClock(running_);
    return std::move(running_);
  }

 private:
  using Key = std::pair<absl::CivilDay, std::string>;

  static void CheckId(const tables::Table& table, std::string_view what, std::string_view id) {
    try {
      text::CheckId(what, id);
    } catch (const InputError& error) {
      table.Refuse(error.what());
    }
  }

  void ReadRow(const tables::Table& table, TimeReader& times) {
    if (++rows_ > kMostRows)
      table.Refuse(fmt::format("the history has more than the limit of {} rows", kMostRows));
    const std::string_view text = table.Filled(kDate);
    // A spreadsheet may add the midnight with which the day begins.
    const std::optional<absl::CivilDay> date = ParseDate(text.substr(0, text.find_first_of(" T")));
    if (!date) table.RefuseCell(kDate, "is not a date; write YYYY-MM-DD");
    const std::string_view train = WithoutPointZero(table.Filled(kTrainId));
    if (last_ == runs_.end() || last_->first.first != *date || last_->first.second != train) {
      CheckId(table, "train", train);
      last_ = runs_.try_emplace({*date, std::string(train)}).first;
    }
    const std::int32_t station = StationOf(table);
    times.CountFrom(*date);
    const std::optional<Seconds> in = ReadTime(table, kPlannedIn, times);
    const std::optional<Seconds> out = ReadTime(table, kPlannedOut, times);
    const std::optional<Seconds> arrived = ReadTime(table, kActualIn, times);
    const std::optional<Seconds> departed = ReadTime(table, kActualOut, times);
    if (!in && !out) return;
    last_->second.push_back({station, MoveOf(in ? *in : *out, in ? arrived : std::nullopt),
                             MoveOf(out ? *out : *in, departed)});
  }

  // Names that differ only in case are one station.
  std::int32_t StationOf(const tables::Table& table) {
    const std::string_view name = table.Filled(kPlace);
    if (const auto known = spellings_.find(std::string(name)); known != spellings_.end())
      return known->second;
    CheckId(table, "station", name);
    if (spellings_.size() == kMostStations)
      table.Refuse(fmt::format("there are more than the limit of {} stations", kMostStations));
    const auto [station, added] = stations_.try_emplace(
        tables::Caseless(name), static_cast<std::int32_t>(running_.stations.size()));
    if (added) running_.stations.emplace_back(name);
    return spellings_[std::string(name)] = station->second;
  }

  Running running_;
  std::map<Key, std::vector<RecordedCall>> runs_;
  decltype(runs_)::iterator last_ = runs_.end();  // Most rows go on with the run of the one before.
  absl::flat_hash_map<std::string, std::int32_t> spellings_;
  absl::flat_hash_map<std::string, std::int32_t> stations_;
  size_t rows_ = 0;
};

}  // namespace

Running ReadRunning(std::span<const std::string> paths, const std::string& code_page) {
  RunningReader reader;
  for (const std::string& path : paths) reader.Read(path, code_page);
  return std::move(reader).Finish();
}

}  // namespace meetpass::importing::sheet
