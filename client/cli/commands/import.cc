#include "client/cli/commands/import.h"

#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/output_file.h"
#include "client/import/gtfs/reader.h"
#include "client/import/railway/conversion.h"
#include "client/import/railway/line_file.h"
#include "client/import/sheet/reader.h"
#include "client/import/sheet/running_reader.h"
#include "client/import/source/calls.h"
#include "client/import/tables/archive.h"
#include "client/reports/import_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"
#include "proto/text/json.h"
#include "proto/text/quoting.h"
#include "proto/text/service_day.h"
#include "proto/text/settings_words.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using rail::InputError;

constexpr int kMostSlackPercent = 50;

rail::Seconds ParseSeconds(std::string_view option, const std::string& text) {
  return text::ToSeconds(option, text::ParseDuration(option, text), text::kMaxSpan);
}

void MarkFreight(const std::vector<std::string>& ids, importing::Draft& draft) {
  for (const std::string& id : ids) {
    const auto trip = std::ranges::find(draft.trips, id, &importing::Trip::id);
    if (trip == draft.trips.end())
      throw InputError(fmt::format("--freight: there is no train {}", text::Quote(id)));
    trip->freight = true;
  }
}

// A feed may be a folder, of which the .txt files are read.
void CheckSourceKept(std::string_view option, const std::optional<std::string>& output,
                     const std::string& source) {
  CheckNotOverwritten(option, output, source, "the source");
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(source, no_folder)) {
    if (entry.path().extension() == ".txt") CheckNotOverwritten(option, output, entry.path());
  }
}

void CheckPaths(const ImportOptions& options) {
  CheckSourceKept("--write-line", options.write_line, options.source);
  for (const std::string& history : options.history) {
    CheckNotOverwritten("--write-line", options.write_line, history, "the history");
    if (!IsStandardOutput(options.output))
      CheckNotOverwritten("-o", options.output, history, "the history");
  }
  if (IsStandardOutput(options.output)) return;
  CheckSourceKept("-o", options.output, options.source);
  CheckNotOverwritten("-o", options.output, options.line, "the line file");
  CheckNotOverwritten("-o", options.output, options.write_line, "the line file");
}

// A line for each segment, train and movement, so that an error's line number is of use.
std::string InLines(std::string_view json) {
  std::string text;
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < json.size(); ++i) {
    const char letter = json[i];
    if (!quoted && letter == '{') {
      if (depth == 2) text += "\n ";
      if (json.substr(i).starts_with(R"({"segment":)")) text += "\n  ";
    }
    text += letter;
    if (quoted && letter == '\\') text += json[++i];
    if (letter == '"') quoted = !quoted;
    if (!quoted && (letter == '{' || letter == '[')) ++depth;
    if (!quoted && (letter == '}' || letter == ']')) --depth;
  }
  return text + '\n';
}

namespace sheet = importing::sheet;

struct ImportCsvArguments {
  std::optional<std::string> date;
  std::vector<std::string> sheets;
  std::vector<std::string> skipped;
  std::optional<std::string> day_starts;
  ImportOptions options;
};

importing::Draft ReadSpreadsheet(const ImportCsvArguments& arguments) {
  sheet::Request request{.sheets = arguments.sheets, .skipped = arguments.skipped};
  if (arguments.date) request.date = importing::ToDate("--date", *arguments.date);
  if (arguments.day_starts) {
    request.day_starts = text::ToClockTime("--day-starts", *arguments.day_starts);
  }
  tables::Reading reading{.code_page = arguments.options.encoding.value_or("")};
  importing::Draft draft = sheet::ReadDraft(
      tables::ReadSheets(arguments.options.source, sheet::ScoreRow, reading), request);
  draft.notes.insert(draft.notes.begin(), reading.notes.begin(), reading.notes.end());
  return draft;
}

void ImportCsv(const ImportCsvArguments& arguments) {
  Import(arguments.options, [&] { return ReadSpreadsheet(arguments); });
}

namespace gtfs = importing::gtfs;

struct ImportGtfsArguments {
  std::optional<std::string> date;
  std::vector<std::string> routes;
  std::vector<std::string> skipped;
  bool keep_buses = false;
  ImportOptions options;
};

// "daily", or "MTWTF--".
std::string FormatWeekdays(gtfs::Weekdays days) {
  if (days.all()) return "daily";
  std::string letters = "MTWTFSS";
  for (size_t day = 0; day < days.size(); ++day) {
    if (!days[day]) letters[day] = '-';
  }
  return letters;
}

std::string FormatRoutes(gtfs::Feed& feed, std::optional<absl::CivilDay> date) {
  const std::vector<gtfs::ListedRoute> routes = gtfs::ListRoutes(feed, date);
  if (routes.empty()) {
    throw InputError(feed.name() +
                     " has no rail routes; if it lists trains as buses, give --route and "
                     "--keep-buses");
  }
  Table table = {{"Route", "Short name", "Mode", "Dates", "Days",
                  date ? "Trips on " + absl::FormatCivilTime(*date) : "Trips", "Name"}};
  for (const auto& [route, first, last, weekdays, trips] : routes) {
    table.push_back(
        {route.id, route.short_name, std::string(Name(route.mode)),
         first ? absl::FormatCivilTime(*first) + " to " + absl::FormatCivilTime(*last) : "none",
         FormatWeekdays(weekdays), std::to_string(trips), route.long_name});
  }
  return FormatTable(std::move(table));
}

gtfs::Feed OpenFeed(const ImportOptions& options) {
  return {options.source, tables::OpenArchive(options.source), options.encoding.value_or("")};
}

void CheckAgencysZone(const std::string& zone) {
  try {
    text::CheckTimeZone(zone);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("agency.txt: {}; give the right one with --time-zone", error.what()));
  }
}

// Where the date or a route is missing or has no trains, the list of routes comes with the error.
importing::Draft ReadFeed(const ImportGtfsArguments& arguments,
                          std::optional<absl::CivilDay> date) {
  gtfs::Feed feed = OpenFeed(arguments.options);
  try {
    if (arguments.routes.empty() || !date) {
      throw InputError(arguments.routes.empty() ? "choose one or more of these routes with --route"
                                                : "choose a day with --date YYYY-MM-DD",
                       InputError::Kind::kNotFound);
    }
    importing::Draft draft = gtfs::ReadDraft(feed, {.date = *date,
                                                    .routes = arguments.routes,
                                                    .skipped = arguments.skipped,
                                                    .keep_buses = arguments.keep_buses});
    if (!arguments.options.time_zone) CheckAgencysZone(draft.time_zone);
    return draft;
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::kNotFound) throw;
    const std::vector<std::string> lines =
        absl::StrSplit(FormatRoutes(feed, date), '\n', absl::SkipEmpty());
    for (const std::string& line : lines) PrintNote(line);
    throw;
  }
}

void ImportGtfs(const ImportGtfsArguments& arguments) {
  std::optional<absl::CivilDay> date;
  if (arguments.date) date = importing::ToDate("--date", *arguments.date);
  const ImportOptions& options = arguments.options;
  if (!arguments.routes.empty() || options.output || options.write_line) {
    return Import(options, [&] { return ReadFeed(arguments, date); });
  }
  gtfs::Feed feed = OpenFeed(options);
  Print(FormatRoutes(feed, date));
  PrintNote("Choose a day with --date, and a line with --route; it may be repeated.");
}

}  // namespace

void RailwayOptions::AddTo(Command& command) {
  command.Option("--line", "FILE", line, "Use this railway, and infer only what it leaves blank");
  command.Option("--slack", "PERCENT", slack,
                 "Of a running time, which a late train makes up (6%)");
  command.Option("--least-dwell", "DURATION", least_dwell, "Let a late train cut any stop to this");
  command.Option("--reordering-threshold", "DURATION", reordering_threshold,
                 "Reorder trains only to save one this much, or none (3m)");
  command.Option("--encoding", "NAME", encoding, "Of files that are not Unicode (windows-1252)");
}

importing::ConversionOptions RailwayOptions::Parse() const {
  importing::ConversionOptions parsed = {.line_file = line, .code_page = encoding.value_or("")};
  if (slack) {
    const std::string number = slack->substr(0, slack->size() - (slack->ends_with('%') ? 1 : 0));
    parsed.pace.slack_percent =
        static_cast<int>(ParseNumber("--slack", number, 0, kMostSlackPercent));
  }
  if (least_dwell) parsed.pace.least_dwell = ParseSeconds("--least-dwell", *least_dwell);
  if (const auto& threshold = reordering_threshold)
    parsed.reordering_threshold =
        *threshold == "none" ? 0 : ParseSeconds("--reordering-threshold", *threshold);
  return parsed;
}

void ImportOptions::AddTo(Command& command) {
  command.Option("-o,--output", "TIMETABLE", output,
                 "Where to write it (default: standard output)");
  command.Option("--from", "STATION", from, "Keep only the line from here, with --to");
  command.Option("--to", "STATION", to, "Keep only the line to here, with --from");
  command.Option("--write-line", "FILE", write_line, "Save the railway as CSV, to be corrected");
  command.Option("--territory", "ID", territory, "What requests will call it");
  command.RepeatableOption("--history", "FILE", history,
                           "Learn from recorded running; may be repeated");
  command.RepeatableOption("--freight", "TRAIN", freight,
                           "This train may run early; may be repeated");
  RailwayOptions::AddTo(command);
}

void Import(const ImportOptions& options, const std::function<importing::Draft()>& read) {
  if (options.from.has_value() != options.to.has_value()) {
    throw InputError("--from and --to go together");
  }
  importing::ConversionOptions parsed = options.Parse();
  if (options.from && options.to) parsed.stretch = {*options.from, *options.to};
  CheckPaths(options);
  if (options.territory) text::CheckId("--territory", *options.territory);
  if (options.time_zone) text::CheckTimeZone(*options.time_zone);
  std::optional<OutputFile> output;
  std::optional<OutputFile> line;
  if (!IsStandardOutput(options.output)) output.emplace(*options.output);
  if (options.write_line) line.emplace(*options.write_line);

  importing::Draft draft = read();
  if (options.territory) draft.territory = *options.territory;
  if (options.time_zone) draft.time_zone = *options.time_zone;
  MarkFreight(options.freight, draft);
  const importing::Running running =
      importing::sheet::ReadRunning(options.history, parsed.code_page);
  draft.notes.insert(draft.notes.end(), running.notes.begin(), running.notes.end());
  parsed.history = {running.stations, running.runs};
  const importing::Conversion conversion = Convert(std::move(draft), parsed);
  const std::string json = InLines(text::ToJson(conversion.message));
  const std::string report =
      FormatImport(conversion, checker::TimetableConflicts(conversion.timetable));
  if (line) line->Write(FormatLineFile(conversion.inference));
  if (!output) {
    Print(json);
    return PrintNotes(report);
  }
  output->Write(json);
  Print(fmt::format("{}\nWrote {}.\n", report, *options.output));
  if (options.line) return;
  Print(options.write_line
            ? fmt::format(
                  "If the railway is otherwise, correct {0} and import again with --line {0}.\n",
                  *options.write_line)
            : "To correct the railway, save it with --write-line and give it back with --line.\n");
}

void AddImport(Command& program) {
  Command command =
      program.Subcommand("import", "Make a timetable from a GTFS feed or a spreadsheet");
  AddImportGtfs(command);
  AddImportCsv(command);
  command.Examples({
      "meetpass import gtfs feed.zip --date 2026-05-13 --route S7 -o s7.json",
      "meetpass import csv timetable.csv -o line.json",
  });
}

void AddImportCsv(Command& import_command) {
  Command command = import_command.Subcommand(
      "csv", "Make a timetable from a spreadsheet: a row for each call, or a printed grid");
  ImportCsvArguments& arguments = command.Runs(ImportCsv);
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

void AddImportGtfs(Command& import_command) {
  Command command = import_command.Subcommand("gtfs", "Make a timetable from a GTFS feed");
  ImportGtfsArguments& arguments = command.Runs(ImportGtfs);
  command.Positional("FEED", arguments.options.source, "A zip or a folder");
  command.Option("--date", "YYYY-MM-DD", arguments.date, "The service day");
  command.RepeatableOption("--route", "ID", arguments.routes,
                           "A route's id or name; with none, the rail routes are listed");
  arguments.options.AddTo(command);
  command.RepeatableOption("--skip", "TRAIN", arguments.skipped,
                           "Leave out this train or trip_id; may be repeated");
  command.Flag("--keep-buses", arguments.keep_buses, "Take what looks like a bus for a train");
  command.Option("--time-zone", "ZONE", arguments.options.time_zone, "In place of the agency's");
  command.Examples({
      "meetpass import gtfs feed.zip",
      "meetpass import gtfs feed.zip --date 2026-05-13 --route S7 -o s7.json",
  });
}

}  // namespace meetpass::client
