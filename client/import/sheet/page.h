#pragma once

#include <string>
#include <string_view>

#include "client/import/sheet/times.h"
#include "client/tables/sheet.h"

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

}  // namespace meetpass::importing::sheet
