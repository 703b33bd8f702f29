#include "client/import/sheet/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "client/import/sheet/call_rows.h"
#include "client/import/sheet/drafter.h"
#include "client/import/sheet/grid.h"
#include "client/import/sheet/vocabulary.h"
#include "client/import/source/names.h"
#include "client/import/source/notes.h"
#include "client/import/tables/cell.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::sheet {
namespace {

using rail::InputError;
using tables::Sheet;

// Hides all but the named.
void Choose(const std::vector<std::string>& wanted, std::vector<Sheet>& sheets) {
  std::vector<std::string_view> names;
  for (Sheet& sheet : sheets) {
    sheet.hidden = true;
    names.emplace_back(sheet.origin.sheet);
  }
  const std::string& file = sheets.front().origin.file;
  if (names.front().empty()) throw InputError(file + " is no workbook; leave out --sheet");
  for (const std::string& name : wanted) {
    const auto found = std::ranges::find(names, tables::Caseless(name), tables::Caseless);
    if (found == names.end()) {
      throw InputError(fmt::format("{} has no sheet {}; it has {}", file, text::Quote(name),
                                   text::QuoteAll(names)));
    }
    sheets[found - names.begin()].hidden = false;
  }
}

}  // namespace

int ScoreRow(const tables::Row& row) {
  const auto is_time = [](const std::string& cell) {
    return cell.find_first_of(":.,") <= 2 && TimeReader(std::nullopt).Resembles(cell) &&
           cell.find_first_of(";\t|") == std::string::npos;
  };
  return tables::CountHeadings(row, CallColumns()) +
         static_cast<int>(std::ranges::count_if(row.cells, is_time));
}

Draft ReadDraft(std::vector<Sheet> sheets, const Request& request) {
  const std::string file = sheets.front().origin.file;
  if (!request.sheets.empty()) Choose(request.sheets, sheets);
  Drafter drafter(request);
  std::vector<std::string> read;
  for (Sheet& sheet : sheets) {
    const std::string name = sheet.origin.sheet;
    if (sheet.rows.empty()) continue;
    if (sheet.hidden) {
      if (request.sheets.empty()) drafter.Remark("Hidden sheets were not read", name);
    } else if (HasCallRows(sheet)) {
      ReadCallRows(std::move(sheet), drafter);
      read.push_back(name);
    } else if (ReadGrids(sheet, drafter)) {
      read.push_back(name);
    } else {
      drafter.Remark("These sheets have no times, and were not read", name);
    }
  }
  if (read.empty()) {
    throw InputError(file +
                     " has no timetable: it needs the columns train, station, arrival and "
                     "departure, or else stations down and trains' times across");
  }
  Draft draft = drafter.Finish();
  if (draft.trips.empty()) throw InputError(file + " has no trains");
  if (read.size() > 1 && request.sheets.empty()) {
    AddNote(draft.notes, "These sheets were taken for one day (--sheet chooses among them)", read);
  }
  draft.territory = ToTerritory(std::filesystem::path(file).stem().native());
  return draft;
}

}  // namespace meetpass::importing::sheet
