#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <stdexcept>
#include <system_error>

#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/cli/files/output_file.h"
#include "client/cli/interrupt.h"
#include "client/displib/solving.h"
#include "client/displib/writer.h"
#include "client/reports/displib_view.h"
#include "client/reports/terminal.h"
#include "proto/text/quoting.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

struct DisplibArguments {
  std::string problem;
  std::optional<std::string> output;
  std::optional<std::string> time_limit;
  std::optional<std::string> method;
  std::optional<std::string> threads;
  std::optional<std::string> seed;
  bool json = false;
};

engine::Method ParseMethod(const std::string& name) {
  if (name == "auto") return engine::Method::kAuto;
  if (name == "search") return engine::Method::kSearch;
  if (name == "cbc") return engine::Method::kCbc;
  throw rail::InputError(
      fmt::format("--method {} is not known; use auto, search or cbc", text::Quote(name)));
}

Clock::duration ParseTimeLimit(const std::string& text) {
  return translation::MergeSettings({}, text::ParseSettings({.time_limit = text})).time_limit;
}

// None for standard output.
std::optional<OutputFile> OpenOutput(const DisplibArguments& arguments) {
  if (IsStandardOutput(arguments.output)) return std::nullopt;
  CheckNotOverwritten("-o", arguments.output, arguments.problem);
  return OutputFile(*arguments.output);
}

// Leaves time for the program to have been loaded, for the solver to stop, and for the last check
// and write. Those grow with the problem, as its reading does.
Clock::time_point SolverDeadline(Clock::time_point began, Clock::duration limit) {
  const Clock::duration reading = Clock::now() - began;
  return began + limit - std::min<Clock::duration>(200ms + reading, limit / 4);
}

// Keeps the best solution so far in a file.
class Saver {
 public:
  explicit Saver(const OutputFile& file) : file_(file) {}

  void Save(const displib::Solution& solution) {
    if (saved_cost_ == solution.objective_value) return;
    file_.Write(displib::FormatSolution(solution));
    saved_cost_ = solution.objective_value;
  }

  // A fault that may pass, such as a full disk, does not end the solve.
  void SaveForNow(const displib::Solution& solution) {
    try {
      if (file_.is_replaceable()) Save(solution);
    } catch (const std::system_error& error) {
      PrintWarning(error.what());
    }
  }

 private:
  const OutputFile& file_;
  std::optional<std::int64_t> saved_cost_;
};

void Displib(const DisplibArguments& arguments) {
  displib::SolveOptions options{.began = Clock::now()};
  const Clock::duration limit = ParseTimeLimit(arguments.time_limit.value_or("60s"));
  options.network.method = ParseMethod(arguments.method.value_or("auto"));
  options.network.threads = ParseThreads(arguments.threads);
  options.network.seed = static_cast<std::uint32_t>(ParseNumber(
      "--seed", arguments.seed.value_or("0"), 0, std::numeric_limits<std::uint32_t>::max()));
  const std::optional<OutputFile> file = OpenOutput(arguments);
  const displib::Problem problem = ReadDisplibFile(arguments.problem);

  const Interrupt interrupt({SIGINT, SIGTERM});
  std::optional<Saver> saver(file);
  options.network.stop = interrupt.token();
  options.network.deadline = SolverDeadline(options.began, limit);
  options.network.progress_interval = 500ms;
  options.on_progress = [&](const displib::Outcome& so_far) {
    if (saver && so_far.best) saver->SaveForNow(*so_far.best);
    PrintNote(FormatProgress(so_far.progress));
  };
  const displib::Outcome outcome = displib::Solve(problem, options);

  for (const std::string& warning : outcome.warnings) PrintWarning(warning);
  if (saver && outcome.best) saver->Save(*outcome.best);
  if (arguments.json) {
    Print(displib::FormatSummary(problem, outcome, /*with_solution=*/!file));
  } else if (!file && outcome.best) {
    Print(displib::FormatSolution(*outcome.best));
  }
  const std::string verdict = FormatVerdict(outcome, interrupt.token().stop_requested());
  if (!outcome.best) throw std::runtime_error(verdict);
  PrintNote(verdict);
}

}  // namespace

void AddDisplib(Command& program) {
  Command command = program.Subcommand("displib", "Solve a DISPLIB problem, with no server");
  DisplibArguments& arguments = command.Runs(Displib);
  command.Positional("PROBLEM", arguments.problem, "A JSON file, or - for standard input");
  command.Option("-o,--output", "SOLUTION", arguments.output,
                 "Where to keep the best solution; standard output by default");
  command.Option("--time-limit", "DURATION", arguments.time_limit,
                 "For the whole run, reading and writing included; 60s by default");
  command.Option("--method", "NAME", arguments.method, "auto, search or cbc");
  AddThreadsOption(command, arguments.threads);
  command.Option("--seed", "N", arguments.seed, "For the solver's random choices; 0 by default");
  command.Flag("--json", arguments.json, "Print a summary of the run as JSON");
  command.Examples({
      "meetpass displib examples/displib-loop.json",
      "meetpass displib problem.json --time-limit 60s -o solution.json",
      "meetpass displib problem.json --time-limit 5s -o solution.json --json",
  });
}

}  // namespace meetpass::client
