#pragma once

#include "client/import/sheet/drafter.h"
#include "client/import/tables/sheet.h"

namespace meetpass::importing::sheet {

// Reads a printed timetable: stations down and trains across, or the other way round. False if the
// sheet has no grid of times.
bool ReadGrids(const tables::Sheet& sheet, Drafter& drafter);

}  // namespace meetpass::importing::sheet
