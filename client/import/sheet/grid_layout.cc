#include "client/import/sheet/grid_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "client/import/sheet/vocabulary.h"
#include "client/import/tables/cell.h"
#include "client/import/tables/row.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

// Trains go down where the rows of times begin with numbers, under headings that have none.
bool HasTrainsDown(const tables::Sheet& sheet, const TimeReader& times) {
  int numbered = 0;
  int timed = 0;
  const tables::Row* header = nullptr;
  for (const tables::Row& row : sheet.rows) {
    const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
    if (std::any_of(first + 1, row.cells.end(),
                    [&](auto& cell) { return times.Resembles(cell); })) {
      ++timed;
      numbered += HasDigit(*first) && first->find_first_of(".,:") == std::string::npos ? 1 : 0;
    } else if (timed == 0 && std::ranges::count(row.cells, "") + 1 < std::ssize(row.cells)) {
      header = &row;
    }
  }
  if (header == nullptr || 2 * numbered <= timed) return false;
  int names_over_numbers = 0;
  for (const std::string& cell : header->cells) {
    if (IsHeading(kStation, cell) || IsDistanceHeading(cell)) return false;
    if (SideOf(cell) != Side::kBoth || cell.empty() || IsHeading(kTrain, cell)) continue;
    names_over_numbers += HasDigit(cell) ? -1 : 1;
  }
  return names_over_numbers > 0;
}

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

constexpr size_t kLongestTrainName = 20;

enum class Kind {
  kTimes,
  kTracks,
  kMarks,  // A station at which no train calls, or a title.
  kSides,  // "arr", "dep".
  kHead,   // Perhaps the train numbers.
  kRemark,
};

class GridFinder {
 public:
  GridFinder(const Page& page, const GridColumns& columns, const TimeReader& times)
      : page_(page), columns_(columns), times_(times) {}

  Layout Find() {
    for (size_t row = 0; row < page_.rows(); ++row) {
      const Kind kind = KindOf(row);
      if ((kind == Kind::kHead || kind == Kind::kSides) && timed_rows_ > 0) CloseGrid();
      if (kind == Kind::kHead) {
        head_.push_back(row);
        std::erase_if(grid_.body, [](const GridRow& above) { return !above.of_tracks; });
      } else if (kind == Kind::kSides) {
        grid_.sides = row;
      } else if (kind == Kind::kRemark) {
        layout_.unread_rows.push_back(row);
      } else {
        grid_.body.push_back({row, kind == Kind::kTracks});
        timed_rows_ += kind == Kind::kTimes ? 1 : 0;
      }
    }
    CloseGrid();
    return std::move(layout_);
  }

 private:
  // Those in the trains' columns that are neither empty nor marks.
  std::vector<std::string_view> Cells(size_t row) const {
    std::vector<std::string_view> cells;
    for (const size_t column : columns_.of_times) {
      if (MarkOf(page_.at(row, column)) == Mark::kNone) cells.push_back(page_.at(row, column));
    }
    return cells;
  }

  bool IsLabelled(size_t row, CallColumn heading) const {
    const auto is_heading = [&](size_t column) {
      return IsHeading(heading, page_.at(row, column));
    };
    return std::ranges::any_of(columns_.of_stations, is_heading) ||
           std::ranges::any_of(columns_.others, is_heading);
  }

  Kind KindOf(size_t row) const {
    const std::vector<std::string_view> cells = Cells(row);
    const auto all = [&](const auto& holds) { return std::ranges::all_of(cells, holds); };
    if (cells.empty()) return Kind::kMarks;
    if (columns_.timed_rows[row] && !all([&](auto cell) { return !times_.Resembles(cell); })) {
      return Kind::kTimes;
    }
    if (IsLabelled(row, kTrack)) return Kind::kTracks;
    if (all([](auto cell) { return SideOf(cell) != Side::kBoth; })) return Kind::kSides;
    const std::string_view label = LabelOf(page_, columns_, row);
    if (IsLabelled(row, kTrain) || IsLabelled(row, kStation)) return Kind::kHead;
    if (head_.empty()) return Kind::kHead;
    if (IsRemarkHeading(label)) return Kind::kRemark;
    if (!label.empty() && all([&](auto cell) { return times_.Read(cell).has_value(); })) {
      return Kind::kTimes;
    }
    // Any other text among the times is a remark, the start of a new grid, or a mistyped time.
    const bool mistyped = !all([](auto cell) {
      return !IsFormulaError(cell) &&
             !(HasDigit(cell.substr(0, 1)) && cell.find_first_of(".,;:") < 3);
    });
    if (mistyped) return Kind::kTimes;
    if (timed_rows_ == 0 || label.empty()) return Kind::kHead;
    const bool prose = all([](auto cell) {
      return cell.size() > kLongestTrainName || (!HasDigit(cell) && cell.find(' ') < cell.size());
    });
    if (prose) return Kind::kRemark;
    const bool set_apart = page_.FollowsGap(row) || Cells(row - 1).empty();
    return all(HasDigit) && (set_apart || cells.size() > 1) ? Kind::kHead : Kind::kTimes;
  }

  void CloseGrid() {
    // A date in a title, or the like, is no grid.
    const auto cells = [&](const GridRow& each) { return Cells(each.row).size(); };
    const bool stray = timed_rows_ == 1 && head_.empty() &&
                       std::ranges::all_of(grid_.body, [&](auto& each) { return cells(each) < 2; });
    if (timed_rows_ > 0 && !stray) {
      if (head_.empty()) {
        const auto first =
            std::ranges::find_if(grid_.body, [&](auto& row) { return cells(row) > 0; });
        throw rail::InputError(
            page_.Place(first->row, columns_.of_times.front()) +
            ": these times have no header; it needs the columns train, station, arrival and "
            "departure, or else a train's number above each column");
      }
      const auto header = std::max_element(head_.rbegin(), head_.rend(),
                                           [&](size_t a, size_t b) { return Rank(a) < Rank(b); });
      grid_.header = *header;
      std::erase(head_, grid_.header);
      layout_.grids.push_back(grid_);
    }
    layout_.unread_rows.insert(layout_.unread_rows.end(), head_.begin(), head_.end());
    head_.clear();
    grid_ = {};
    timed_rows_ = 0;
  }

  // How much the row looks like the one of train numbers.
  std::tuple<size_t, bool, std::ptrdiff_t> Rank(size_t row) const {
    const std::vector<std::string_view> cells = Cells(row);
    return {std::set(cells.begin(), cells.end()).size(), IsLabelled(row, kTrain),
            std::ranges::count_if(cells, HasDigit)};
  }

  const Page& page_;
  const GridColumns& columns_;
  const TimeReader& times_;
  Layout layout_;
  // Of the grid that is being found.
  Grid grid_;
  std::vector<size_t> head_;
  int timed_rows_ = 0;
};

}  // namespace

Page::Page(const tables::Sheet& sheet, const TimeReader& times) : sheet_(sheet) {
  for (const tables::Row& row : sheet.rows) width_ = std::max(width_, row.cells.size());
  if (width_ * sheet.rows.size() > tables::kMaxSheetCells) {
    throw rail::InputError(fmt::format("{} spans more than the limit of {} cells",
                                       sheet.origin.Name(), tables::kMaxSheetCells));
  }
  turned_ = HasTrainsDown(sheet, times);
}

bool Page::FollowsGap(size_t row) const {
  return !turned_ && row > 0 && sheet_.rows[row].line > sheet_.rows[row - 1].line + 1;
}

std::string Page::Place(size_t row, size_t column) const {
  return sheet_.origin.Place(sheet_.rows[turned_ ? column : row].line, turned_ ? row : column);
}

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

std::string_view LabelOf(const Page& page, const GridColumns& columns, size_t row) {
  for (const auto* const list : {&columns.of_stations, &columns.others}) {
    for (const size_t column : *list) {
      if (!page.at(row, column).empty()) return page.at(row, column);
    }
  }
  return {};
}

Layout FindGrids(const Page& page, const GridColumns& columns, const TimeReader& times) {
  return GridFinder(page, columns, times).Find();
}

}  // namespace meetpass::importing::sheet
