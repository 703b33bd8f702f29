#include "client/commands/import.h"

#include <fmt/format.h>

#include <filesystem>
#include <system_error>
#include <utility>

#include "client/commands/commands.h"
#include "client/files/output_file.h"
#include "client/import/railway/conversion.h"
#include "client/import/railway/line_file.h"
#include "client/terminal/output.h"
#include "client/views/import_view.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/messages/fields.h"
#include "solver/messages/json.h"
#include "solver/messages/service_day.h"
#include "solver/messages/words.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using rail::InputError;

importing::ConversionOptions Parse(const ImportOptions& options) {
  if (options.from.has_value() != options.to.has_value()) {
    throw InputError("--from and --to go together");
  }
  importing::ConversionOptions parsed = {.line_file = options.line,
                                         .code_page = options.encoding.value_or("")};
  if (options.from && options.to) parsed.stretch = {*options.from, *options.to};
  if (options.least_dwell) {
    parsed.least_dwell = messages::ToSeconds(
        "--least-dwell", messages::ParseDuration("--least-dwell", *options.least_dwell),
        messages::kMaxSpan);
  }
  return parsed;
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

void ImportOptions::AddTo(Command& command) {
  command.Option("-o,--output", "TIMETABLE", output,
                 "Where to write it (default: standard output)");
  command.Option("--from", "STATION", from, "Keep only the line from here, with --to");
  command.Option("--to", "STATION", to, "Keep only the line to here, with --from");
  command.Option("--write-line", "FILE", write_line, "Save the railway as CSV, to be corrected");
  command.Option("--line", "FILE", line, "Use this railway, and infer only what it leaves blank");
  command.Option("--territory", "ID", territory, "What requests will call it");
  command.Option("--least-dwell", "DURATION", least_dwell, "Let a late train cut any stop to this");
  command.Option("--encoding", "NAME", encoding, "Of files that are not Unicode (windows-1252)");
}

void Import(const ImportOptions& options, const std::function<importing::Draft()>& read) {
  const importing::ConversionOptions parsed = Parse(options);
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
