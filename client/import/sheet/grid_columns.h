#pragma once

#include <vector>

#include "client/import/sheet/page.h"
#include "client/import/sheet/times.h"

namespace meetpass::importing::sheet {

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

}  // namespace meetpass::importing::sheet
