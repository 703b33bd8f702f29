#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "client/arguments/numbers.h"
#include "client/arguments/settings_options.h"
#include "client/commands/commands.h"
#include "client/files/input_files.h"
#include "client/terminal/interrupt.h"
#include "client/terminal/output.h"
#include "client/views/schedule_view.h"
#include "client/views/summary_view.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/messages/lookup.h"
#include "solver/messages/schedule.h"
#include "solver/messages/settings.h"
#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"

namespace meetpass::client {
namespace {

struct Arguments {
  std::string timetable;
  std::optional<std::string> events;
  messages::SettingsWords settings;
  std::optional<std::string> threads;
  std::optional<std::string> lp_file;
  std::vector<std::string> trains;
  bool all = false;
  bool json = false;
};

struct Day {
  std::shared_ptr<const rail::Timetable> timetable;
  std::vector<FiledEvent> events;
  rail::Settings settings;
  // As all the events leave them.
  std::shared_ptr<const rail::Timetable> with_extra_trains;
  std::optional<rail::Seconds> now;
};

Day ReadDay(const Arguments& arguments) {
  if (arguments.timetable == "-" && arguments.events == "-") {
    throw rail::InputError("the timetable and the events cannot both come from standard input");
  }
  Day day;
  day.settings = messages::MergeSettings({}, messages::ParseSettings(arguments.settings));
  day.timetable = ReadTimetableFile(arguments.timetable).timetable;
  rail::Situation situation(day.timetable);
  if (arguments.events) day.events = ReadEventsFile(*arguments.events, situation);
  day.with_extra_trains = situation.timetable();
  day.now = situation.now();
  return day;
}

// Only a published train is presumed to have run. So one that is due before the last event is
// fitted in as soon as it is reported, as the server would do, lest it start only when the events
// end.
void FitInIfDue(const rail::Train& extra, const Day& day, Rescheduler& rescheduler) {
  if (day.now <= extra.movements.front().start || rescheduler.situation().now() == day.now) return;
  rescheduler.Configure(
      {.time_limit = day.settings.time_limit, .method = rail::Method::kKeepOrder});
  rescheduler.Solve({.threads = 1});
  rescheduler.Configure(day.settings);
}

void ApplyEvents(const Day& day, Rescheduler& rescheduler) {
  for (const auto& [event, place] : day.events) {
    try {
      if (event.is_override()) rescheduler.Vet(event);
    } catch (const rail::InputError& error) {
      throw rail::InputError(fmt::format("{}: {}", place, error.what()), error.kind());
    }
    rescheduler.Apply(event);
    if (const auto* extra = event.as<rail::ExtraTrain>())
      FitInIfDue(extra->train, day, rescheduler);
  }
}

// With a Rescheduler of its own, so that none of the solve's work escapes the stopwatch.
void WriteLp(const Day& day, const std::string& path, const Arguments& arguments) {
  for (const std::string& input : {arguments.timetable, arguments.events.value_or("")}) {
    if (std::error_code absent; std::filesystem::equivalent(path, input, absent)) {
      throw rail::InputError(fmt::format("--write-lp would overwrite the input {}", input));
    }
  }
  Rescheduler rescheduler(day.timetable, day.settings);
  ApplyEvents(day, rescheduler);
  std::ofstream file(path);
  if (!file) {
    throw rail::InputError(
        fmt::format("cannot write {}: {}", path, std::generic_category().message(errno)));
  }
  rescheduler.WriteReferenceLp(file);
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot write " + path);
}

void PrintProgress(const rail::Schedule& schedule) {
  PrintNote(fmt::format("so far: {} (Ctrl-C takes the best so far)",
                        FormatFigures(messages::ToMessage(schedule.summary))));
}

rail::Schedule SolveDay(const Day& day, int threads) {
  const Interrupt interrupt;
  SolveOptions options;
  options.threads = threads;
  options.stop = interrupt.token();
  if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = PrintProgress;
    options.first_progress = options.progress_interval;
  }

  const auto began = std::chrono::steady_clock::now();
  Rescheduler rescheduler(day.timetable, day.settings);
  ApplyEvents(day, rescheduler);
  rail::Schedule schedule = rescheduler.Solve(options);
  schedule.summary.solve_time = std::chrono::steady_clock::now() - began;

  if (options.stop.stop_requested()) PrintNote("interrupted: this is the best schedule so far");
  return schedule;
}

void Solve(const Arguments& arguments) {
  const int threads = ParseThreads(arguments.threads);
  const Day day = ReadDay(arguments);
  const rail::Timetable& timetable = *day.timetable;
  std::vector<rail::TrainIndex> chosen;
  chosen.reserve(arguments.trains.size());
  for (const std::string& id : arguments.trains) {
    chosen.push_back(messages::FindTrain(*day.with_extra_trains, id));
  }
  for (const std::string& conflict : checker::TimetableConflicts(timetable)) PrintWarning(conflict);
  if (arguments.lp_file) WriteLp(day, *arguments.lp_file, arguments);

  const rail::Schedule schedule = SolveDay(day, threads);
  v1::Schedule message = messages::ToMessage(schedule);
  message.set_event_sequence(day.events.size());
  if (!chosen.empty()) message.clear_trains();
  for (const rail::TrainIndex train : chosen) {
    messages::FillTrain(*schedule.timetable, train, *schedule.trains[train], message.add_trains());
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
  Arguments& arguments = command.Runs(Solve);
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
