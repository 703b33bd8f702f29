#pragma once

#include <string_view>
#include <vector>

#include "client/import/tables/table.h"

// The words and signs of timetables, in several languages.
namespace meetpass::importing::sheet {

// Positions in CallColumns().
enum CallColumn {
  kTrain,
  kStation,
  kArrival,
  kDeparture,
  kTime,
  kTrack,
  kSequence,
  kBlock,
  kCategory
};

// The columns of a table with a row for each call.
const std::vector<tables::Column>& CallColumns();

// Whether the cell is one of the column's headings.
bool IsHeading(CallColumn column, std::string_view cell);
// "Freight" or "Güterzug", as a train's category.
bool IsFreight(std::string_view cell);
// "km".
bool IsDistanceHeading(std::string_view cell);
// "Notes" or "Days": what a grid says of a train besides its times.
bool IsRemarkHeading(std::string_view cell);

// As a train's number has, and a heading or a station's name seldom.
bool HasDigit(std::string_view cell);

// "#REF!", "#N/A".
bool IsFormulaError(std::string_view cell);

enum class Mark {
  kNone,    // The cell is something else.
  kAbsent,  // Empty, or "-": the train does not call.
  kPasses,  // "|": it runs through, at a time that is not given.
};
Mark MarkOf(std::string_view cell);

enum class Side { kBoth, kArrives, kDeparts };
// From "arr", "dep." or "an". A single letter must be in lower case.
Side SideOf(std::string_view word);

struct StationLabel {
  std::string_view name;  // May be empty.
  Side side = Side::kBoth;
};
// From "Alder arr." or "Alder (dep)".
StationLabel SplitLabel(std::string_view cell);

}  // namespace meetpass::importing::sheet
