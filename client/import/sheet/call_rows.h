#pragma once

#include "client/import/sheet/drafter.h"
#include "client/import/tables/sheet.h"

// A table with a row for each call: train, station, arrival, departure, and perhaps a track.
namespace meetpass::importing::sheet {

// Whether the sheet has the header of one, though perhaps with a column missing.
bool HasCallRows(const tables::Sheet& sheet);

void ReadCallRows(tables::Sheet sheet, Drafter& drafter);

}  // namespace meetpass::importing::sheet
