#include "client/import/sheet/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "client/import/sheet/grid_layout.h"
#include "client/import/sheet/vocabulary.h"
#include "client/import/source/calls.h"
#include "client/import/source/names.h"
#include "client/import/tables/cell.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

using rail::InputError;
using rail::Seconds;

constexpr Seconds kEvening = 20 * rail::kHour;
constexpr Seconds kEndOfNight = 4 * rail::kHour;

// The neighbouring rows of one station.
struct StationRows {
  std::string_view name;
  std::vector<GridRow> rows;
  bool departure_first = false;  // As in a grid that is read upwards.
  bool is_crossed = false;       // Some train comes from above and goes on below, or the reverse.
};

// What one train does there.
struct Visit {
  StationRows* station = nullptr;
  std::vector<Seconds> times;
  std::string_view track;
  size_t row = 0;
};

struct GridTrain {
  Trip trip;
  bool upwards = false;
  size_t column = 0;
};

// On a clock that starts again at midnight.
bool IsBefore(Seconds a, Seconds b) {
  const Seconds step = ClockStep(a, b);
  return step > 0 && step < rail::kDay / 2;
}

bool RunsUpwards(const std::vector<Visit>& visits) {
  int rising = 0;
  std::optional<Seconds> above;
  for (const Visit& visit : visits) {
    if (visit.times.empty()) continue;
    const Seconds time = visit.times.front();
    if (above) rising += (IsBefore(*above, time) ? 1 : 0) - (IsBefore(time, *above) ? 1 : 0);
    above = time;
  }
  return rising < 0;
}

class GridReader {
 public:
  GridReader(const Page& page, const GridColumns& columns, const TimeReader& times,
             const Grid& grid, Drafter& drafter)
      : page_(page), columns_(columns), times_(times), grid_(grid), drafter_(drafter) {}

  void Read() {
    std::vector<GridTrain> trains;
    const std::vector<size_t>& all = columns_.of_times;
    for (size_t i = 0; i < all.size(); ++i) {
      std::vector<size_t> own = {all[i]};
      if (i + 1 < all.size() && IsSecondColumn(all[i], all[i + 1])) own.push_back(all[++i]);
      if (auto train = ReadTrain(own)) trains.push_back(std::move(*train));
    }
    for (const size_t column : columns_.others) {
      if (HasDigit(Heading(column))) drafter_.Remark(kNoTimes, Heading(column));
    }
    if (!drafter_.request().day_starts) {
      for (const bool upwards : {false, true}) MoveNightTrains(trains, upwards);
    }
    for (GridTrain& train : trains) {
      drafter_.Add(std::move(train.trip), page_.Place(grid_.header, train.column));
    }
    for (const auto& [column, stations] : stations_) AddOrder(stations, column);
  }

 private:
  static constexpr const char* kNoTimes = "Left out, since they have no times";

  std::string_view Heading(size_t column) const { return page_.at(grid_.header, column); }

  bool IsSecondColumn(size_t first, size_t second) const {
    return grid_.sides && SideOf(page_.at(*grid_.sides, first)) == Side::kArrives &&
           SideOf(page_.at(*grid_.sides, second)) == Side::kDeparts &&
           (Heading(second).empty() || Heading(second) == Heading(first));
  }

  // With "arr" or "dep" from the station's cell or from one beside it.
  StationLabel Label(size_t row, size_t column) const {
    StationLabel label = SplitLabel(page_.at(row, column));
    for (const size_t other : {column + 1, column + 2, column - 1}) {
      if (label.side != Side::kBoth || other >= page_.columns()) continue;
      label.side = SideOf(page_.at(row, other));
    }
    return label;
  }

  std::vector<StationRows> GroupRows(size_t column) const {
    std::vector<StationRows> stations(1);
    std::optional<Side> first_side;
    for (size_t i = 0; i < grid_.body.size(); ++i) {
      const GridRow& row = grid_.body[i];
      StationLabel label = Label(row.row, column);
      if (IsHeading(kTrack, label.name) && row.of_tracks) label.name = {};
      if (!first_side && !label.name.empty()) first_side = label.side;
      // The name may stand beside the departure, below the arrival.
      if (label.name.empty() && label.side == Side::kArrives && first_side == Side::kDeparts &&
          i + 1 < grid_.body.size()) {
        label.name = Label(grid_.body[i + 1].row, column).name;
      }
      if (!label.name.empty() &&
          tables::Caseless(label.name) != tables::Caseless(stations.back().name)) {
        // Tracks above the first station are its own.
        if (!stations.back().name.empty() ||
            !std::ranges::all_of(stations.back().rows, &GridRow::of_tracks)) {
          stations.emplace_back();
        }
        stations.back().name = label.name;
        stations.back().departure_first = label.side == Side::kDeparts;
      }
      stations.back().rows.push_back(row);
    }
    return stations;
  }

  // From the first station with a time to the last, down the page.
  std::vector<Visit> ReadVisits(std::vector<StationRows>& stations,
                                const std::vector<size_t>& own) {
    std::vector<Visit> visits;
    for (StationRows& station : stations) {
      Visit visit{.station = &station};
      bool passes = false;
      for (const GridRow& row : station.rows) {
        for (const size_t column : own) {
          const std::string_view cell = page_.at(row.row, column);
          const Mark mark = MarkOf(cell);
          if (mark == Mark::kAbsent) continue;
          if (row.of_tracks) {
            if (mark == Mark::kNone || cell == "I") visit.track = cell;
            continue;
          }
          visit.row = row.row;
          passes = true;
          if (mark == Mark::kPasses) continue;
          const Place place = [&] { return page_.Place(row.row, column); };
          const std::vector<Seconds> times = drafter_.TimesOf(cell, times_, place);
          visit.times.insert(visit.times.end(), times.begin(), times.end());
          if (visit.times.size() > 2) {
            throw InputError(
                fmt::format("{}: this is a third time at {}; is a station's name missing?", place(),
                            text::Quote(station.name)));
          }
        }
      }
      if (!visit.times.empty() || (passes && !visits.empty())) visits.push_back(std::move(visit));
    }
    while (!visits.empty() && visits.back().times.empty()) visits.pop_back();
    return visits;
  }

  std::optional<GridTrain> ReadTrain(const std::vector<size_t>& own) {
    const size_t column = own.front();
    const std::string_view name = WithoutPointZero(Heading(column));
    if (drafter_.Skips(name)) return std::nullopt;
    const size_t of_stations = columns_.StationsOf(column);
    if (!stations_.contains(of_stations)) stations_[of_stations] = GroupRows(of_stations);
    std::vector<Visit> visits = ReadVisits(stations_[of_stations], own);
    if (visits.empty()) {
      if (MarkOf(name) == Mark::kNone) drafter_.Remark(kNoTimes, name);
      return std::nullopt;
    }
    if (name.empty()) {
      throw InputError(page_.Place(grid_.header, column) +
                       ": the times below have no train's number; if they are distances, head "
                       "them \"km\"");
    }
    for (size_t i = 1; i + 1 < visits.size(); ++i) visits[i].station->is_crossed = true;
    const bool upwards = RunsUpwards(visits);
    if (upwards) {
      std::ranges::reverse(visits);
      drafter_.Remark("These trains run up the page", name);
    }
    Trip trip{.id = std::string(name)};
    for (Visit& visit : visits) {
      Call& call = trip.calls.emplace_back();
      call.station = drafter_.StationNamed(visit.station->name,
                                           [&] { return page_.Place(visit.row, of_stations); });
      call.track = ToId(WithoutPointZero(visit.track));
      if (visit.times.empty()) continue;
      // The labels "arr" and "dep" may be meant for the other direction.
      if ((upwards || visit.station->departure_first) &&
          IsBefore(visit.times.back(), visit.times.front())) {
        std::ranges::reverse(visit.times);
      }
      call.arrival = visit.times.front();
      call.departure = visit.times.back();
    }
    const auto place = [&](size_t call) { return page_.Place(visits[call].row, column); };
    return GridTrain{drafter_.Settle(std::move(trip), place), upwards, column};
  }

  // Trains of the small hours that follow the evening's last are at the end of the day.
  void MoveNightTrains(std::vector<GridTrain>& trains, bool upwards) {
    std::vector<Trip*> late;
    bool after_evening = false;
    for (GridTrain& train : trains) {
      if (train.upwards != upwards) continue;
      if (train.trip.calls.front().departure < kEndOfNight) {
        if (after_evening) late.push_back(&train.trip);
        continue;
      }
      after_evening = train.trip.calls.back().arrival >= kEvening;
      late.clear();
    }
    for (Trip* const trip : late) {
      Shift(trip->calls, rail::kDay);
      drafter_.Remark("Taken to run after midnight, at the end of the day (see --day-starts)",
                      trip->id);
    }
  }

  // The rows give the order of the stations, unless one of them may be the end of a branch.
  void AddOrder(const std::vector<StationRows>& stations, size_t column) {
    std::vector<StationIndex> order;
    for (const StationRows& station : stations) {
      const bool is_end = &station == &stations.front() || &station == &stations.back();
      if (station.name.empty() || (!is_end && !station.is_crossed)) return;
      order.push_back(drafter_.StationNamed(
          station.name, [&] { return page_.Place(station.rows.front().row, column); }));
    }
    drafter_.AddPattern(std::move(order));
  }

  const Page& page_;
  const GridColumns& columns_;
  const TimeReader& times_;
  const Grid& grid_;
  Drafter& drafter_;
  std::map<size_t, std::vector<StationRows>> stations_;  // By the column that names them.
};

}  // namespace

bool ReadGrids(const tables::Sheet& sheet, Drafter& drafter) {
  TimeReader times(drafter.request().date);
  for (const tables::Row& row : sheet.rows) {
    // A cell on its own is a title.
    if (std::ranges::count(row.cells, "") + 1 == std::ssize(row.cells)) continue;
    for (const std::string& cell : row.cells) times.Survey(cell);
  }
  const Page page(sheet, times);
  const GridColumns columns = FindColumns(page, times);
  const Layout layout = FindGrids(page, columns, times);
  if (layout.grids.empty()) return false;
  drafter.SetDate(times.date());
  for (const Grid& grid : layout.grids) GridReader(page, columns, times, grid, drafter).Read();
  for (const size_t row : layout.unread_rows) {
    std::string_view text = LabelOf(page, columns, row);
    for (const size_t column : columns.of_times) {
      if (text.empty()) text = page.at(row, column);
    }
    drafter.Remark("These rows were not read; --skip leaves out a train that does not run", text);
  }
  return true;
}

}  // namespace meetpass::importing::sheet
