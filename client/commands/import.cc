#include "client/commands/import.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "client/arguments/numbers.h"
#include "client/commands/commands.h"
#include "client/files/output_file.h"
#include "client/import/railway/conversion.h"
#include "client/import/railway/line_file.h"
#include "client/import/sheet/running_reader.h"
#include "client/terminal/output.h"
#include "client/views/import_view.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/messages/fields.h"
#include "solver/messages/json.h"
#include "solver/messages/quoting.h"
#include "solver/messages/service_day.h"
#include "solver/messages/words.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using rail::InputError;

constexpr int kMostSlackPercent = 50;

rail::Seconds ParseSeconds(std::string_view option, const std::string& text) {
  return messages::ToSeconds(option, messages::ParseDuration(option, text), messages::kMaxSpan);
}

void MarkFreight(const std::vector<std::string>& ids, importing::Draft& draft) {
  for (const std::string& id : ids) {
    const auto trip = std::ranges::find(draft.trips, id, &importing::Trip::id);
    if (trip == draft.trips.end())
      throw InputError(fmt::format("--freight: there is no train {}", messages::Quote(id)));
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
  if (options.territory) messages::CheckId("--territory", *options.territory);
  if (options.time_zone) messages::CheckTimeZone(*options.time_zone);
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
  const std::string json = InLines(messages::ToJson(conversion.message));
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

}  // namespace meetpass::client
