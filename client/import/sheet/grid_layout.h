#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "client/import/sheet/grid_columns.h"
#include "client/import/sheet/page.h"
#include "client/import/sheet/times.h"

namespace meetpass::importing::sheet {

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
