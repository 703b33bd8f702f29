#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <chrono>

#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/cli/interrupt.h"
#include "client/reports/study_view.h"
#include "client/reports/terminal.h"
#include "proto/text/settings_words.h"
#include "proto/translation/event.h"
#include "proto/translation/settings.h"
#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"

namespace meetpass::client {
namespace {

// The paper's grid.
constexpr const char* kSizes = "10m,15m,20m,25m,30m,35m,40m,45m,50m";
constexpr const char* kHorizons = "30m,1h,90m,2h,3h,4h,5h,6h,7h,8h,9h,10h,none";
constexpr const char* kObjectives = "total-delay,final-delay,delayed-trains,delayed-movements";
constexpr size_t kMostInList = 100;

struct StudyArguments {
  std::string timetable;
  std::optional<std::string> train;
  std::optional<std::string> segment;
  std::optional<std::string> visit;
  std::optional<std::string> sizes;
  std::optional<std::string> horizons;
  std::optional<std::string> objectives;
  text::SettingsWords settings;
  std::optional<std::string> threads;
  bool csv = false;
};

std::vector<std::string> Split(std::string_view option, const std::string& list) {
  std::vector<std::string> words = absl::StrSplit(list, ',');
  if (words.size() > kMostInList) {
    throw rail::InputError(
        fmt::format("{} has {} values; the limit is {}", option, words.size(), kMostInList));
  }
  for (std::string& word : words) absl::StripAsciiWhitespace(&word);
  return words;
}

std::vector<rail::Event> Disturbances(const StudyArguments& arguments,
                                      const rail::Timetable& timetable) {
  if (!arguments.train || !arguments.segment) {
    throw rail::InputError("say where the disturbance is, with --train and --segment");
  }
  v1::Event event;
  event.mutable_disturbance()->set_train(*arguments.train);
  event.mutable_disturbance()->set_segment(*arguments.segment);
  std::vector<rail::Event> events;
  if (arguments.visit)
    event.mutable_disturbance()->set_visit(ParseVisit("--visit", *arguments.visit));
  for (const std::string& size : Split("--sizes", arguments.sizes.value_or(kSizes))) {
    *event.mutable_disturbance()->mutable_duration() = text::ParseDuration("--sizes", size);
    events.push_back(translation::ToEvent(event, timetable));
  }
  return events;
}

std::vector<rail::Settings> Grid(const StudyArguments& arguments) {
  std::vector<rail::Settings> grid;
  text::SettingsWords words = arguments.settings;
  for (const auto& horizon : Split("--horizons", arguments.horizons.value_or(kHorizons))) {
    for (const auto& objective :
         Split("--objectives", arguments.objectives.value_or(kObjectives))) {
      words.horizon = horizon;
      words.objective = objective;
      grid.push_back(translation::MergeSettings({}, text::ParseSettings(words)));
    }
  }
  return grid;
}

Trial Try(const std::shared_ptr<const rail::Timetable>& timetable, const rail::Event& event,
          const rail::Settings& settings, const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  Rescheduler rescheduler(timetable, settings);
  rescheduler.Apply(event);
  const rail::Schedule schedule = rescheduler.Solve(options);
  Trial trial{std::get<rail::Disturbance>(event.kind).duration, settings.horizon, 0,
              schedule.summary};
  trial.summary.solve_time = std::chrono::steady_clock::now() - began;

  const rail::Seconds now = schedule.now.value();
  for (size_t train = 0; train < timetable->trains.size(); ++train) {
    const auto& movements = schedule.timetable->trains[train].movements;
    for (size_t i = 0; i < movements.size(); ++i) {
      const bool counted = !settings.horizon || movements[i].start < now + *settings.horizon;
      if (counted && schedule.trains[train]->times[i + 1] >= now) ++trial.movements;
    }
  }
  return trial;
}

void Study(const StudyArguments& arguments) {
  const std::vector<rail::Settings> grid = Grid(arguments);
  SolveOptions options;
  options.threads = ParseThreads(arguments.threads);
  const auto timetable = ReadTimetableFile(arguments.timetable).timetable;
  const std::vector<rail::Event> events = Disturbances(arguments, *timetable);

  const Interrupt interrupt;
  options.stop = interrupt.token();
  std::vector<Trial> trials;
  {
    const auto total = std::ssize(events) * std::ssize(grid);
    const ProgressBar bar(total);
    for (int i = 0; i < total && !options.stop.stop_requested(); ++i) {
      bar.Show(i, "solves (Ctrl-C prints those done)");
      trials.push_back(Try(timetable, events[i / grid.size()], grid[i % grid.size()], options));
    }
  }
  if (options.stop.stop_requested()) PrintNote("interrupted: these are the solves so far");
  Print(arguments.csv ? FormatStudyAsCsv(trials) : FormatStudy(trials));
}

}  // namespace

void AddStudy(Command& program) {
  Command command =
      program.Subcommand("study", "Solve one disturbance at many sizes, horizons and objectives");
  StudyArguments& arguments = command.Runs(Study);
  command.Positional("TIMETABLE", arguments.timetable, "A JSON file, or - for standard input");
  command.Option("--train", "ID", arguments.train, "The train that is disturbed");
  command.Option("--segment", "ID", arguments.segment, "Where, by id or by name");
  command.Option("--visit", "N", arguments.visit, kVisitHelp);
  command.Option("--sizes", "LIST", arguments.sizes, "By default 10m to 50m, in steps of 5m");
  command.Option("--horizons", "LIST", arguments.horizons, fmt::format("By default {}", kHorizons));
  command.Option("--objectives", "LIST", arguments.objectives, "By default all four");
  AddSettingsOptions(command, arguments.settings, /*left_out=*/{"--objective", "--horizon"});
  AddThreadsOption(command, arguments.threads);
  command.Flag("--csv", arguments.csv, "Print CSV, with durations in seconds");
  command.Examples({
      "meetpass study examples/fse-line-1.json --train 110 --segment b11",
      "meetpass study day.json --train 110 --segment b11 --sizes 10m,1h --horizons 3h,none --csv",
  });
}

}  // namespace meetpass::client
