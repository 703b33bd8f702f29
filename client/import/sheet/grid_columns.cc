#include "client/import/sheet/grid_columns.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "client/import/sheet/vocabulary.h"
#include "client/tables/cell.h"

namespace meetpass::importing::sheet {
namespace {

// Of one column, in the rows that have times.
struct Tally {
  bool of_distances = false;
  bool headed_as_stations = false;
  int times = 0;
  int numbers = 0;  // The times that are bare numbers.
  int names = 0;
  size_t letters = 0;
  std::set<std::string_view> distinct;
};

// Where times are written 0705, only its label or its place tells a row of train numbers from them.
bool IsRowOfNumbers(const Page& page, size_t row, bool is_first) {
  bool labelled = false;
  for (size_t column = 0; column < page.columns(); ++column) {
    const std::string_view cell = page.at(row, column);
    if (IsHeading(kTrain, cell) || IsHeading(kStation, cell)) return true;
    labelled = labelled || (!cell.empty() && !HasDigit(cell));
  }
  return is_first && !labelled;
}

void CountRow(const Page& page, size_t row, const std::vector<bool>& timed,
              std::vector<Tally>& tallies) {
  for (size_t column = 0; column < page.columns(); ++column) {
    const std::string_view cell = page.at(row, column);
    Tally& tally = tallies[column];
    const bool is_number = tables::ParseNumber(cell).has_value();
    if (timed[column]) {
      ++tally.times;
      tally.numbers += is_number ? 1 : 0;
    } else if (MarkOf(cell) == Mark::kNone && !is_number && !SplitLabel(cell).name.empty()) {
      ++tally.names;
      tally.letters += cell.size();
      tally.distinct.insert(SplitLabel(cell).name);
    }
  }
}

std::vector<Tally> TallyColumns(const Page& page, const TimeReader& times,
                                std::vector<bool>& timed_rows) {
  std::vector<Tally> tallies(page.columns());
  bool is_first = true;
  for (size_t row = 0; row < page.rows(); ++row) {
    std::vector<bool> timed(page.columns());
    for (size_t column = 0; column < page.columns(); ++column) {
      const std::string_view cell = page.at(row, column);
      if (cell.empty()) continue;
      Tally& tally = tallies[column];
      timed[column] = !tally.of_distances && times.Resembles(cell);
      if (!is_first || timed[column]) continue;
      tally.of_distances = tally.of_distances || IsDistanceHeading(cell);
      tally.headed_as_stations = tally.headed_as_stations || IsHeading(kStation, cell);
    }
    const bool has_times = std::ranges::count(timed, true) > 0;
    timed_rows.push_back(has_times && !(times.is_compact() && IsRowOfNumbers(page, row, is_first)));
    if (timed_rows.back()) CountRow(page, row, timed, tallies);
    // A date in a title is not yet the grid.
    is_first = is_first && !(has_times && std::ranges::count(timed_rows, true) > 1);
  }
  return tallies;
}

}  // namespace

size_t GridColumns::StationsOf(size_t column) const {
  const auto after = std::ranges::upper_bound(of_stations, column);
  return after == of_stations.begin() ? *after : after[-1];
}

GridColumns FindColumns(const Page& page, const TimeReader& times) {
  GridColumns columns;
  const std::vector<Tally> tallies = TallyColumns(page, times, columns.timed_rows);
  if (tallies.empty()) return columns;
  // Names outrank codes, which are shorter.
  const auto main = std::ranges::max_element(tallies, {}, [](const Tally& tally) {
    return std::tuple(tally.headed_as_stations && tally.times <= tally.names, tally.distinct.size(),
                      tally.letters, !tally.of_distances && tally.times == 0);
  });
  const size_t main_column = main - tallies.begin();
  for (size_t column = 0; column < tallies.size(); ++column) {
    const Tally& tally = tallies[column];
    const auto shared = std::ranges::count_if(
        tally.distinct, [&](std::string_view name) { return main->distinct.contains(name); });
    // Distances such as 12.35, with no heading.
    const bool of_distances = tally.numbers == tally.times && times.has_colons() &&
                              column <= main_column + 1 && columns.of_times.empty();
    if (column == main_column || (shared >= 2 && tally.names > tally.times)) {
      columns.of_stations.push_back(column);
    } else {
      (tally.times > 0 && !of_distances ? columns.of_times : columns.others).push_back(column);
    }
  }
  return columns;
}

}  // namespace meetpass::importing::sheet
