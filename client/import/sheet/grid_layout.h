#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/sheet/times.h"
#include "client/import/tables/sheet.h"

namespace meetpass::importing::sheet {

// A sheet as a rectangle in which stations go down and trains across, even if it was written the
// other way round. The sheet must outlast it.
class Page {
 public:
  // Throws rail::InputError if the rectangle is too large.
  Page(const tables::Sheet& sheet, const TimeReader& times);

  size_t rows() const { return turned_ ? width_ : sheet_.rows.size(); }
  size_t columns() const { return turned_ ? sheet_.rows.size() : width_; }
  std::string_view at(size_t row, size_t column) const {
    return turned_ ? sheet_.rows[column][row] : sheet_.rows[row][column];
  }

  // Whether an empty row was above this one.
  bool FollowsGap(size_t row) const;
  // For an error: where the cell is in the file.
  std::string Place(size_t row, size_t column) const;

 private:
  const tables::Sheet& sheet_;
  size_t width_ = 0;
  bool turned_ = false;
};

// What the columns of a page are for. They are the same for all the grids on it.
struct GridColumns {
  std::vector<size_t> of_times;
  // At least one if there are times. Grids that stand side by side have one each.
  std::vector<size_t> of_stations;
  std::vector<size_t> others;    // "arr" and "dep", distances, remarks.
  std::vector<bool> timed_rows;  // For each row, whether it has what resembles a time.

  // The nearest column of stations to the left, or else the first.
  size_t StationsOf(size_t column) const;
};

GridColumns FindColumns(const Page& page, const TimeReader& times);

struct GridRow {
  size_t row = 0;
  bool of_tracks = false;
};

// One table of a printed timetable.
struct Grid {
  size_t header = 0;  // The row of train numbers.
  // The row that says "arr" and "dep", where each train has a column for both.
  std::optional<size_t> sides;
  std::vector<GridRow> body;
};

struct Layout {
  std::vector<Grid> grids;
  std::vector<size_t> unread_rows;  // Those that say something else of the trains.
};

// Finds the grids on a page, one below the other. Throws rail::InputError for times with no train
// numbers above them.
Layout FindGrids(const Page& page, const GridColumns& columns, const TimeReader& times);

// The first text in the row that is not in a train's column, or empty.
std::string_view LabelOf(const Page& page, const GridColumns& columns, size_t row);

}  // namespace meetpass::importing::sheet
