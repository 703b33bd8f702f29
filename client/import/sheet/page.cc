#include "client/import/sheet/page.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/import/sheet/vocabulary.h"
#include "client/tables/limits.h"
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

}  // namespace meetpass::importing::sheet
