#include "client/commands/import.h"
#include "client/import/sheet/reader.h"
#include "client/import/source/dates.h"
#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

namespace sheet = importing::sheet;

struct Arguments {
  std::optional<std::string> date;
  std::vector<std::string> sheets;
  std::vector<std::string> skipped;
  std::optional<std::string> day_starts;
  ImportOptions options;
};

importing::Draft ReadSpreadsheet(const Arguments& arguments) {
  sheet::Request request{.sheets = arguments.sheets, .skipped = arguments.skipped};
  if (arguments.date) request.date = importing::ToDate("--date", *arguments.date);
  if (arguments.day_starts) {
    request.day_starts = messages::ToClockTime("--day-starts", *arguments.day_starts);
  }
  tables::Reading reading{.code_page = arguments.options.encoding.value_or("")};
  importing::Draft draft = sheet::ReadDraft(
      tables::ReadSheets(arguments.options.source, sheet::ScoreRow, reading), request);
  draft.notes.insert(draft.notes.begin(), reading.notes.begin(), reading.notes.end());
  return draft;
}

void ImportCsv(const Arguments& arguments) {
  Import(arguments.options, [&] { return ReadSpreadsheet(arguments); });
}

}  // namespace

void AddImportCsv(Command& import_command) {
  Command command = import_command.Subcommand(
      "csv", "Make a timetable from a spreadsheet: a row for each call, or a printed grid");
  Arguments& arguments = command.Runs(ImportCsv);
  command.Positional("FILE", arguments.options.source, "CSV or .xlsx, or - for standard input");
  arguments.options.AddTo(command);
  command.Option("--date", "YYYY-MM-DD", arguments.date, "The service day");
  command.Option("--time-zone", "ZONE", arguments.options.time_zone, "Such as Europe/Rome");
  command.RepeatableOption("--sheet", "NAME", arguments.sheets,
                           "Read only this sheet of a workbook; may be repeated");
  command.RepeatableOption("--skip", "TRAIN", arguments.skipped,
                           "Leave out this train; may be repeated");
  command.Option("--day-starts", "TIME", arguments.day_starts,
                 "Trains that start earlier run after midnight, at the end of the day");
  command.Examples({
      "meetpass import csv examples/marten-dale-calls.csv -o dale.json",
      "meetpass import csv examples/marten-dale-grid.csv --date 2026-05-13 -o dale.json",
      "meetpass import csv examples/marten-dale-calls.csv --history "
      "examples/marten-dale-running.csv",
      "meetpass import csv summer.xlsx --sheet Weekdays -o summer.json",
  });
}

}  // namespace meetpass::client
