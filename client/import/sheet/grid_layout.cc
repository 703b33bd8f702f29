#include "client/import/sheet/grid_layout.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "client/import/sheet/vocabulary.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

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
