#include "client/backtest/backtest.h"

#include <fmt/format.h>

#include <chrono>
#include <set>

#include "client/backtest/report.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/import.h"
#include "client/cli/files/output_file.h"
#include "client/cli/interrupt.h"
#include "client/import/sheet/running_reader.h"
#include "client/reports/terminal.h"
#include "proto/translation/settings.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

constexpr std::int64_t kMostListed = 100'000;
// A recorded day has thousands of solves, so each gets less time than on a server.
constexpr rail::Settings kSettings = {.time_limit = std::chrono::seconds(1)};
// Where there is no terminal for a bar, progress is told in a line this often.
constexpr std::chrono::seconds kProgressInterval(5);

struct BacktestArguments {
  std::vector<std::string> running;
  std::optional<std::string> days;
  bool no_history = false;
  std::optional<std::string> worst;
  std::optional<std::string> plot;
  bool csv = false;
  RailwayOptions railway;
  text::SettingsWords settings;
};

void ScoreDays(backtest::Backtest& backtest, std::int64_t days, const std::stop_token& stop) {
  const ProgressBar bar(days);
  auto told = std::chrono::steady_clock::now();
  for (std::int64_t day = 0; day < days && !stop.stop_requested(); ++day) {
    bar.Show(day, "days (Ctrl-C prints those done)");
    if (const auto now = std::chrono::steady_clock::now();
        !bar.visible() && now >= told + kProgressInterval) {
      PrintNote(fmt::format("{} of {} days are done", day, days));
      told = now;
    }
    backtest.ScoreDay();
  }
}

void Backtest(const BacktestArguments& arguments) {
  if (arguments.running.empty()) throw rail::InputError("give a file of recorded running");
  backtest::Options options = {
      .import = arguments.railway.Parse(),
      .learns = !arguments.no_history,
      .settings = translation::MergeSettings(kSettings, text::ParseSettings(arguments.settings))};
  const std::int64_t worst = ParseNumber("--worst", arguments.worst.value_or("10"), 0, kMostListed);
  std::optional<std::int64_t> wanted;
  if (arguments.days) wanted = ParseNumber("--days", *arguments.days, 1, kMostListed);
  for (const std::string& path : arguments.running)
    CheckNotOverwritten("--plot", arguments.plot, path);
  CheckNotOverwritten("--plot", arguments.plot, arguments.railway.line, "the line file");
  std::optional<OutputFile> plot;
  if (arguments.plot) plot.emplace(*arguments.plot);

  const importing::Running running =
      importing::sheet::ReadRunning(arguments.running, options.import.code_page);
  for (const std::string& note : running.notes) PrintNote(note);
  std::set<absl::CivilDay> dates;
  for (const importing::RecordedRun& run : running.runs) dates.insert(run.date);
  if (dates.empty()) throw rail::InputError("no recorded train calls at two stations");
  const std::int64_t all = std::ssize(dates);
  const std::int64_t days = std::min(wanted.value_or(std::max<std::int64_t>(all - 1, 1)), all);

  const Interrupt interrupt;
  options.stop = interrupt.token();
  backtest::Backtest backtest(running, options);
  for (std::int64_t day = days; day < all; ++day) backtest.SkipDay();
  ScoreDays(backtest, days, options.stop);
  if (options.stop.stop_requested()) PrintNote("interrupted: these are the forecasts so far");
  const auto& bins = backtest.score().errors[backtest::kMeetpass];
  if (std::ranges::count(bins, 0, &backtest::Errors::count) == std::ssize(bins))
    throw rail::InputError(
        "nothing can be scored: no train has a recorded arrival after another recorded time");
  Print(arguments.csv ? FormatScoreAsCsv(backtest.score()) : FormatScore(backtest.score(), worst));
  if (plot) plot->Write(PlotScore(backtest.score()));
}

}  // namespace

void AddBacktest(Command& program) {
  Command command =
      program.Subcommand("backtest", "Score the forecasts on a railway's recorded days");
  BacktestArguments& arguments = command.Runs(Backtest);
  command.Positionals("RUNNING", arguments.running,
                      "Tables of timetabled and actual times, as for --history");
  command.Option("--days", "N", arguments.days,
                 "Score the last so many (default: all but the first)");
  command.Flag("--no-history", arguments.no_history, "Import each day from its timetable alone");
  command.Option("--worst", "N", arguments.worst, "List so many of the worst forecasts (10)");
  command.Option("--plot", "FILE", arguments.plot, "Also draw the errors by horizon, as SVG");
  command.Flag("--csv", arguments.csv, "Print the errors as CSV, for each five minutes ahead");
  arguments.railway.AddTo(command);
  AddSettingsOptions(command, arguments.settings,
                     /*left_out=*/{"--report-grace", "--cancel-threshold"});
  command.Examples({
      "meetpass backtest examples/marten-dale-running.csv",
      "meetpass backtest 2025.csv 2026.csv --days 30 --plot errors.svg",
  });
}

}  // namespace meetpass::client
