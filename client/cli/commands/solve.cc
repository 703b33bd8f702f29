#include <sstream>

#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/day_source.h"
#include "client/cli/files/output_file.h"
#include "client/reports/schedule_view.h"
#include "client/reports/terminal.h"
#include "proto/translation/lookup.h"
#include "proto/translation/schedule.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/rescheduler.h"

namespace meetpass::client {
namespace {

struct SolveArguments {
  std::string timetable;
  std::optional<std::string> events;
  text::SettingsWords settings;
  std::optional<std::string> threads;
  std::optional<std::string> lp_file;
  std::vector<std::string> trains;
  bool all = false;
  bool json = false;
};

// With a Rescheduler of its own, so that none of the solve's work escapes the stopwatch.
void WriteLp(const FiledDay& day, const std::string& path, const SolveArguments& arguments) {
  CheckNotOverwritten("--write-lp", path, arguments.timetable);
  CheckNotOverwritten("--write-lp", path, arguments.events);
  const OutputFile file(path);
  Rescheduler rescheduler(day.file.timetable, day.settings);
  ApplyEvents(day, rescheduler);
  std::ostringstream model;
  rescheduler.WriteReferenceLp(model);
  file.Write(model.view());
}

void Solve(const SolveArguments& arguments) {
  const int threads = ParseThreads(arguments.threads);
  const FiledDay day = ReadDay(arguments.timetable, arguments.events, arguments.settings);
  const rail::Timetable& timetable = *day.file.timetable;
  std::vector<rail::TrainIndex> chosen;
  chosen.reserve(arguments.trains.size());
  for (const std::string& id : arguments.trains) {
    chosen.push_back(translation::FindTrain(*day.situation.timetable(), id));
  }
  for (const std::string& conflict : checker::TimetableConflicts(timetable)) PrintWarning(conflict);
  if (arguments.lp_file) WriteLp(day, *arguments.lp_file, arguments);

  const rail::Schedule schedule = SolveDay(day, threads);
  v1::Schedule message = translation::ToMessage(schedule);
  message.set_event_sequence(day.events.size());
  if (!chosen.empty()) message.clear_trains();
  for (const rail::TrainIndex train : chosen) {
    translation::FillTrain(*schedule.timetable, train, *schedule.trains[train],
                           message.add_trains());
  }
  if (arguments.json) {
    PrintJson(message);
  } else {
    const ViewOptions options{.source = ViewOptions::Source::kFiles, .all = arguments.all};
    Print(chosen.empty() ? FormatSchedule(timetable, message, options)
                         : FormatTrains(timetable, message));
  }
}

}  // namespace

void AddSolve(Command& program) {
  Command command = program.Subcommand("solve", "Reschedule a timetable once, with no server");
  SolveArguments& arguments = command.Runs(Solve);
  command.Positional("TIMETABLE", arguments.timetable, "A JSON file, or - for standard input");
  command.Option("--events", "FILE", arguments.events,
                 "A JSON array or JSON Lines, or - for standard input");
  AddSettingsOptions(command, arguments.settings);
  AddThreadsOption(command, arguments.threads);
  command.Option("--write-lp", "FILE", arguments.lp_file,
                 "Also write the reference model, in CPLEX LP format");
  command.RepeatableOption("--train", "ID", arguments.trains,
                           "Print just this train, in full; may be repeated");
  command.Flag("--all", arguments.all, kAllHelp);
  command.Flag("--json", arguments.json, "Print the Schedule as JSON");
  command.Examples({
      "meetpass solve examples/fse-line-1.json --events examples/fse-line-1-events.jsonl",
      "meetpass solve examples/heron-valley.json --events examples/heron-valley-events.jsonl",
      "meetpass solve examples/otter-ring.json --events examples/otter-ring-events.jsonl",
      "meetpass solve day.json --events late.jsonl --objective delayed-trains --max-delay 2h",
      "meetpass solve day.json --events late.jsonl --time-limit 500ms --json",
  });
}

}  // namespace meetpass::client
