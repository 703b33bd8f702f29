#include "client/import/sheet/call_rows.h"

#include <algorithm>
#include <map>
#include <utility>

#include "client/import/sheet/vocabulary.h"
#include "client/import/source/calls.h"
#include "client/import/source/names.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

using rail::InputError;

constexpr size_t kRowsSearched = 100;
constexpr std::int64_t kMaxSequence = 1'000'000'000;

struct CallRow {
  Call call;
  std::optional<std::int64_t> sequence;
  std::int64_t line = 0;
};

struct TrainRows {
  std::string name;
  std::string block;
  std::vector<CallRow> rows;
  bool freight = false;
  bool scattered = false;  // Other trains' rows lie between its own.
};

struct Survey {
  TimeReader times;
  // Whether each train is named just once, above or beside its first call.
  bool names_once = true;
};

Survey SurveyTable(tables::Table table, const Request& request) {
  if (!table.Has(kArrival) && !table.Has(kDeparture) && !table.Has(kTime)) {
    throw InputError(table.origin().Name() + R"(: the header lacks "arrival" and "departure")");
  }
  Survey survey{TimeReader(request.date)};
  std::string before;
  while (table.Next()) {
    for (const CallColumn column : {kArrival, kDeparture, kTime})
      survey.times.Survey(table[column]);
    if (!before.empty() && table[kTrain] == before) survey.names_once = false;
    before = table[kTrain];
  }
  return survey;
}

Call ReadCall(const tables::Table& table, const TimeReader& reader, Drafter& drafter) {
  const Place place = [&] { return table.origin().Place(table.line()); };
  Call call{.station = drafter.StationNamed(table.Filled(kStation), place)};
  if (MarkOf(table[kTrack]) != Mark::kAbsent) call.track = ToId(WithoutPointZero(table[kTrack]));
  for (const CallColumn column : {kTime, kArrival, kDeparture}) {
    if (MarkOf(table[column]) != Mark::kNone) continue;
    const std::vector<rail::Seconds> times = drafter.TimesOf(table[column], reader, place);
    if (column != kTime && times.size() > 1) table.RefuseCell(column, "holds two times");
    if (column != kDeparture) call.arrival = times.front();
    if (column != kArrival) call.departure = times.back();
  }
  // As in a working timetable, with its three columns.
  call.passes = table.Has(kArrival) && table.Has(kDeparture) &&
                MarkOf(table[kArrival]) != Mark::kNone && MarkOf(table[kDeparture]) != Mark::kNone;
  return call;
}

// Where a table is sorted by station or by time, a train's times tell the order of its calls. The
// run begins after the longest gap on the clock. False if they do not tell.
bool SortByTime(std::vector<CallRow>& rows) {
  const auto time = [](const CallRow& row) {
    return row.call.departure.value_or(row.call.arrival.value_or(-1));
  };
  std::ranges::sort(rows, {}, time);
  if (time(rows.front()) < 0 || std::ranges::adjacent_find(rows, {}, time) != rows.end()) {
    return false;
  }
  auto first = rows.begin();
  rail::Seconds longest = time(rows.front()) + rail::kDay - time(rows.back());
  for (auto row = rows.begin() + 1; row != rows.end() && time(rows.back()) < rail::kDay; ++row) {
    if (time(*row) - time(row[-1]) <= longest) continue;
    longest = time(*row) - time(row[-1]);
    first = row;
  }
  std::rotate(rows.begin(), first, rows.end());
  return true;
}

void AddTrain(TrainRows train, const tables::Origin& origin, Drafter& drafter) {
  std::vector<CallRow>& rows = train.rows;
  const auto settle = [&] {
    Trip trip{.id = train.name, .block = train.block, .freight = train.freight};
    for (const CallRow& row : rows) trip.calls.push_back(row.call);
    return drafter.Settle(std::move(trip), [&](size_t i) { return origin.Place(rows[i].line); });
  };
  const bool numbered =
      std::ranges::all_of(rows, [](const CallRow& row) { return !!row.sequence; });
  if (numbered) std::ranges::stable_sort(rows, {}, &CallRow::sequence);
  Trip trip;
  try {
    trip = settle();
  } catch (const InputError&) {
    if (numbered || !train.scattered || !SortByTime(rows)) throw;
    // Two runs under one number would be shuffled into one.
    std::map<StationIndex, int> visits;
    for (const CallRow& row : rows) {
      if (++visits[row.call.station] > 1) throw;
    }
    trip = settle();
    drafter.Remark("The rows of these trains were put in order of time", train.name);
  }
  drafter.Add(std::move(trip), origin.Place(rows.front().line));
}

}  // namespace

bool HasCallRows(const tables::Sheet& sheet) {
  for (size_t i = 0; i < std::min(sheet.rows.size(), kRowsSearched); ++i) {
    const tables::Row& row = sheet.rows[i];
    const auto has = [&](CallColumn column) {
      return tables::CountHeadings(row, {CallColumns()[column]});
    };
    const int named = has(kTrain) + has(kStation);
    const int sides = has(kArrival) + has(kDeparture);
    if (named == 2 && sides + has(kTime) > 0) return true;
    // One heading is not known. A grid's "Station, arr, dep, arr, dep" has no such cell.
    const auto is_unknown = [](const std::string& cell) {
      return !cell.empty() && SideOf(cell) == Side::kBoth && !IsDistanceHeading(cell) &&
             !IsHeading(kTrain, cell) && !IsHeading(kStation, cell);
    };
    if (named == 1 && sides == 2 && std::ranges::any_of(row.cells, is_unknown)) return true;
    // The times' headings are not known. A grid's would be numbers.
    if (named == 2 && row.cells.size() > 2 && std::ranges::none_of(row.cells, HasDigit))
      return true;
  }
  return false;
}

void ReadCallRows(tables::Sheet sheet, Drafter& drafter) {
  const Survey survey = SurveyTable(tables::TableOf(sheet, CallColumns()), drafter.request());
  drafter.SetDate(survey.times.date());
  tables::Table table = tables::TableOf(std::move(sheet), CallColumns());
  for (const std::string_view heading : table.OtherHeadings()) {
    drafter.Remark("These columns were not read", heading);
  }

  std::vector<TrainRows> trains;
  std::map<std::string, size_t> indices;
  std::string name;
  size_t calls = 0;
  size_t before = 0;
  while (table.Next()) {
    if (!table[kTrain].empty() || !survey.names_once) name = WithoutPointZero(table[kTrain]);
    const bool timed =
        !(table[kArrival].empty() && table[kDeparture].empty() && table[kTime].empty());
    if (!timed && (table[kStation].empty() || name.empty())) {
      if (!survey.names_once || table[kTrain].empty()) {
        drafter.Remark("These rows are no calls, and were not read",
                       *std::ranges::find_if_not(table.row().cells, &std::string::empty));
      }
      continue;
    }
    if (name.empty()) table.Refuse("train is missing");
    if (drafter.Skips(name)) continue;
    const auto [index, added] = indices.emplace(name, trains.size());
    if (added) trains.push_back({.name = name});
    CheckDraftSize(trains.size(), ++calls);
    TrainRows& train = trains[index->second];
    train.scattered = train.scattered || (!added && before != index->second);
    before = index->second;
    if (train.block.empty()) train.block = table[kBlock];
    train.freight = train.freight || IsFreight(table[kCategory]);
    train.rows.push_back({ReadCall(table, survey.times, drafter),
                          table.Integer(kSequence, 0, kMaxSequence), table.line()});
  }
  for (TrainRows& train : trains) AddTrain(std::move(train), table.origin(), drafter);
}

}  // namespace meetpass::importing::sheet
