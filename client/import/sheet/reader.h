#pragma once

#include <vector>

#include "client/import/draft.h"
#include "client/import/sheet/drafter.h"
#include "client/import/tables/sheet.h"

// Timetables in spreadsheets: a row for each call, or the grid of a printed timetable.
namespace meetpass::importing::sheet {

// The tables::RowScore with which to read the sheets.
int ScoreRow(const tables::Row& row);

// Each sheet may have either form. The territory is named after the file. Throws rail::InputError
// with the file, the line and the cause.
Draft ReadDraft(std::vector<tables::Sheet> sheets, const Request& request);

}  // namespace meetpass::importing::sheet
