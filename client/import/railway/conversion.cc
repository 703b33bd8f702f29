#include "client/import/railway/conversion.h"

#include <fmt/format.h>

#include "client/import/railway/assembly.h"
#include "client/import/railway/limits.h"
#include "client/import/railway/line_file.h"
#include "client/import/railway/rolling_stock.h"
#include "client/import/railway/stations.h"
#include "client/import/source/notes.h"
#include "proto/text/quoting.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {

Conversion Convert(Draft draft, const ConversionOptions& options) {
  CheckStationCount(draft.stations.size());
  if (options.stretch) {
    const StationIndex from = FindStation(draft.stations, options.stretch->first);
    const StationIndex to = FindStation(draft.stations, options.stretch->second);
    draft = Stretch(std::move(draft), from, to);
  }
  Extras extras = {.couplings = SeparatePortions(draft),
                   .turnarounds = FindTurnarounds(draft),
                   .reordering_threshold = options.reordering_threshold};
  Conversion conversion = {.stated = options.pace, .notes = std::move(draft.notes)};
  Railway railway = options.line_file ? ReadLineFile(*options.line_file, options.code_page, draft,
                                                     conversion.notes)
                                      : Outline(draft, conversion.notes);
  try {
    conversion.inference = Infer(draft, std::move(railway), options.history);
  } catch (const rail::InputError& error) {
    if (!options.line_file) throw;
    throw rail::InputError(fmt::format("{}: {}", *options.line_file, error.what()));
  }
  const Habits& habits = conversion.inference.habits;
  if (!options.history.stations.empty() && habits.runs == 0) {
    throw rail::InputError(
        fmt::format("no train of the history calls at two of the timetable's stations; it has {}",
                    text::QuoteAll(std::vector<std::string_view>(options.history.stations.begin(),
                                                                 options.history.stations.end()))));
  }
  AddNote(conversion.notes, "These stations of the history are not on the line",
          habits.unknown_stations);
  extras.paces = SetPaces(draft, conversion.inference.courses, habits, options.pace);
  conversion.runs = extras.paces.runs;
  conversion.stops = extras.paces.stops;
  conversion.message = Assemble(draft, conversion.inference, extras);
  conversion.timetable = translation::ToTimetable(conversion.message);
  return conversion;
}

}  // namespace meetpass::importing
