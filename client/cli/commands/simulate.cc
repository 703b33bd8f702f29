#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>
#include <system_error>
#include <vector>

#include "client/cli/arguments/server_options.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/cli/files/output_file.h"
#include "client/cli/interrupt.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "client/simulation/feed.h"
#include "client/simulation/simulation.h"
#include "proto/text/fields.h"
#include "proto/text/json.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using simulation::Rates;
using simulation::Simulation;

struct RateOption {
  const char* name;
  const char* placeholder;
  int Rates::*rate;
  int most;
  const char* help;
};

constexpr auto kRateOptions = std::to_array<RateOption>({
    {"--delays", "N", &Rates::delays, 10'000, "Delays for every 100 trains"},
    {"--incidents", "N", &Rates::incidents, 1000,
     "Closures, cancellations, pins and the like for every 100 trains"},
    {"--irregular", "PERCENT", &Rates::irregular, 100,
     "Moves that are early, on another track or misreported"},
    {"--duplicates", "PERCENT", &Rates::duplicates, 100, "Reports that come twice"},
    {"--late", "PERCENT", &Rates::late, 100, "Reports that hold up the feed"},
    {"--reordered", "PERCENT", &Rates::reordered, 100, "Reports that others overtake"},
});

struct SimulateArguments {
  std::optional<std::string> seed;
  std::optional<std::string> speed;
  std::optional<std::string> from;
  std::optional<std::string> until;
  std::array<std::optional<std::string>, kRateOptions.size()> rates;
  std::optional<std::string> record;
  ServerOptions server;
  bool json = false;
};

simulation::Scenario ParseScenario(const SimulateArguments& arguments) {
  simulation::Scenario scenario;
  if (arguments.seed) {
    scenario.seed =
        ParseNumber("--seed", *arguments.seed, 0, std::numeric_limits<std::int64_t>::max());
  }
  if (arguments.from) scenario.from = text::ToClockTime("--from", *arguments.from);
  if (arguments.until) scenario.until = text::ToClockTime("--until", *arguments.until);
  if (scenario.until <= scenario.from) {
    throw rail::InputError(fmt::format("--until {} is not after {}; 25:10 is on the next morning",
                                       *arguments.until, rail::FormatClockTime(scenario.from)));
  }
  for (size_t i = 0; i < kRateOptions.size(); ++i) {
    const RateOption& option = kRateOptions[i];
    if (!arguments.rates[i]) continue;
    scenario.rates.*option.rate =
        static_cast<int>(ParseNumber(option.name, *arguments.rates[i], 0, option.most));
  }
  return scenario;
}

// Writes an events file, a whole line at a time. Without a path it does nothing.
class Recorder {
 public:
  explicit Recorder(const std::optional<std::string>& path) : path_(path.value_or("")) {
    if (!path) return;
    file_.open(path_);
    if (!file_) {
      throw rail::InputError(
          fmt::format("cannot write {}: {}", path_, std::generic_category().message(errno)));
    }
  }

  void Add(const v1::Event& event) { Write(text::ToJson(event)); }
  // An empty file would be refused.
  void Finish() {
    if (is_empty_) Write("[]");
  }

 private:
  void Write(const std::string& line) {
    if (!file_.is_open()) return;
    file_ << line << '\n' << std::flush;
    if (!file_) throw std::system_error(errno, std::generic_category(), "cannot write " + path_);
    is_empty_ = false;
  }

  std::string path_;
  std::ofstream file_;
  bool is_empty_ = true;
};

void CheckDayIsFresh(simulation::Feed& feed) {
  if (const auto events = static_cast<std::int64_t>(feed.CountEvents()); events > 0) {
    throw rail::InputError(
        fmt::format("the day of {} already has {}; start it afresh with `meetpass load TIMETABLE "
                    "--replace`",
                    feed.territory(), Count(events, "event")));
  }
  if (!feed.schedule().now().empty()) {
    PrintWarning("the server follows the wall clock, which the simulated trains do not");
  }
}

std::int64_t TrainsArrived(const Simulation& day) {
  return std::ranges::count_if(day.railway().runs(), [](const rail::ScheduledTrain& run) {
    return run.times.size() > run.tracks.size();
  });
}

// Shows a bar on a terminal, and else a line for each hour of the day.
void Play(Simulation& day, rail::Seconds from, simulation::Pace& pace,
          const std::stop_token& stop) {
  const ProgressBar bar(std::ssize(day.railway().timetable().trains));
  std::optional<rail::Seconds> hour;
  while (const auto time = day.Next()) {
    if (*time >= from && !pace.WaitFor(*time, stop)) return;
    day.Step();
    if (*time < from) continue;
    const std::string status = fmt::format("{}: {}, total delay {}", rail::FormatClockTime(*time),
                                           Count(day.tally().events, "event"),
                                           rail::FormatDuration(day.Delays().total_delay));
    bar.Show(TrainsArrived(day), "trains; " + status);
    if (hour != *time / rail::kHour && isatty(STDERR_FILENO) == 0) PrintNote(status);
    hour = *time / rail::kHour;
  }
}

std::string FormatDay(const Simulation& day) {
  const simulation::Tally& tally = day.tally();
  const rail::Figures delays = day.Delays();
  return FormatTable({
      {"Trains arrived", std::to_string(TrainsArrived(day))},
      {"Total delay", rail::FormatDuration(delays.total_delay)},
      {"Final delay", rail::FormatDuration(delays.final_delay)},
      {"Delayed trains", std::to_string(delays.delayed_trains)},
      {"Events accepted", std::to_string(tally.events)},
      {"Duplicates", std::to_string(tally.duplicates)},
      {"Overrides refused", std::to_string(tally.refused_overrides)},
      {"Schedules", fmt::format("{}, of which {} stale", tally.schedules, tally.stale_schedules)},
      {"Changes of order",
       fmt::format("{} in {}, of which {} at short notice", tally.order_changes,
                   Count(tally.changing_schedules, "schedule"), tally.sudden_changes)},
  });
}

std::string ListDeadlocked(const Simulation& day) {
  std::string ids;
  for (const rail::TrainIndex train : day.Deadlocked()) {
    ids += (ids.empty() ? "" : ", ") + day.railway().timetable().trains[train].id;
  }
  return ids;
}

void Simulate(const SimulateArguments& arguments) {
  const simulation::Scenario scenario = ParseScenario(arguments);
  simulation::Pace pace(arguments.speed.value_or("60"));
  const std::string territory = arguments.server.territory();
  for (const std::string& input : arguments.server.files()) {
    CheckNotOverwritten("--record", arguments.record, input);
  }
  const Interrupt interrupt;
  simulation::Feed feed(arguments.server.address(), territory, interrupt.token());
  CheckDayIsFresh(feed);
  const auto timetable = std::make_shared<const rail::Timetable>(feed.FetchTimetable());
  Recorder recorder(arguments.record);
  simulation::ServerAdviser adviser(feed, timetable,
                                    [&](const v1::Event& event) { recorder.Add(event); });

  Simulation day(timetable, scenario, adviser);
  Play(day, scenario.from, pace, interrupt.token());
  const std::string stuck = ListDeadlocked(day);
  day.Stop();
  recorder.Finish();

  if (interrupt.token().stop_requested()) PrintNote("interrupted: this is the day so far");
  for (const std::string& refusal : day.tally().refusals) PrintWarning("refused: " + refusal);
  const std::string heading = fmt::format("Simulated {} with seed {} until {}.", feed.territory(),
                                          scenario.seed, rail::FormatClockTime(day.clock()));
  if (arguments.json) {
    PrintNote(heading);
    PrintJson(feed.schedule());
  } else {
    Print(fmt::format("{}\n\n{}", heading, FormatDay(day)));
  }
  if (!stuck.empty()) {
    throw std::runtime_error(
        fmt::format("the advice led into a deadlock; these trains are stuck: {}", stuck));
  }
}

struct ReplayArguments {
  std::string file;
  std::optional<std::string> speed;
  bool no_wait = false;
  ServerOptions server;
  bool json = false;
};

struct Counts {
  std::int64_t accepted = 0;
  std::int64_t duplicates = 0;
  std::int64_t refused = 0;

  std::int64_t sent() const { return accepted + duplicates + refused; }
};

Counts Send(const std::vector<v1::Event>& events, bool wait, simulation::Pace& pace,
            simulation::Feed& feed, const std::stop_token& stop) {
  Counts counts;
  std::optional<ProgressBar> bar(std::ssize(events));
  for (const v1::Event& event : events) {
    // An event with no time, or a late one, follows the one before it at once.
    const auto time = rail::ParseClockTime(event.time());
    if (time ? !pace.WaitFor(*time, stop) : stop.stop_requested()) break;
    const simulation::Receipt receipt = feed.Send(event, wait || &event == &events.back());
    if (receipt.refusal.empty()) {
      ++(receipt.duplicate ? counts.duplicates : counts.accepted);
    } else {
      ++counts.refused;
      bar.emplace(std::ssize(events));  // Wipes the line.
      PrintWarning(fmt::format("event number {} was refused: {}", counts.sent(), receipt.refusal));
    }
    bar->Show(counts.sent(), "events");
  }
  return counts;
}

void Replay(const ReplayArguments& arguments) {
  simulation::Pace pace(arguments.speed.value_or("max"));
  const std::string territory = arguments.server.territory();
  const std::vector<v1::Event> events = ReadEventMessages(arguments.file);
  const Interrupt interrupt;
  simulation::Feed feed(arguments.server.address(), territory, interrupt.token());
  const Counts counts = Send(events, !arguments.no_wait, pace, feed, interrupt.token());
  feed.Refresh();

  if (counts.sent() < std::ssize(events)) {
    PrintNote("interrupted: replay the file again to go on, if its events have ids");
  }
  const std::string receipt = fmt::format(
      "Sent {} to {}: {} accepted, {} there already, {} refused.", Count(counts.sent(), "event"),
      feed.territory(), counts.accepted, counts.duplicates, counts.refused);
  if (arguments.json) {
    PrintNote(receipt);
    PrintJson(feed.schedule());
  } else {
    Print(fmt::format("{}\n\n{}", receipt, FormatSummary(feed.schedule().summary())));
  }
  if (counts.refused > 0) {
    throw rail::InputError(fmt::format("the server refused {}", Count(counts.refused, "event")));
  }
}

}  // namespace

void AddSimulate(Command& program) {
  Command command = program.Subcommand(
      "simulate", "Play a CTC that runs the trains by the server's advice, with random delays");
  SimulateArguments& arguments = command.Runs(Simulate);
  command.Option("--seed", "N", arguments.seed, "Chooses the day; 1 by default");
  command.Option("--speed", "FACTOR", arguments.speed,
                 "Times as fast as real time, or max; 60 by default");
  command.Option("--from", "TIME", arguments.from, "Trains run as advised, unreported, until then");
  command.Option("--until", "TIME", arguments.until, "Stop then, and not at the end of the day");
  for (size_t i = 0; i < kRateOptions.size(); ++i) {
    const RateOption& option = kRateOptions[i];
    command.Option(option.name, option.placeholder, arguments.rates[i],
                   fmt::format("{}; {} by default", option.help, Rates().*option.rate));
  }
  command.Option("--record", "FILE", arguments.record, "Write the events there, for `replay`");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the last Schedule as JSON");
  command.Examples({
      "meetpass simulate --from 7:00 --until 9:00",
      "meetpass simulate --seed 7 --speed max --record day.jsonl",
      "meetpass simulate --speed 600 --delays 300 --incidents 0 --late 20",
  });
}

void AddReplay(Command& program) {
  Command command = program.Subcommand("replay", "Send a recorded day's events to the server");
  ReplayArguments& arguments = command.Runs(Replay);
  command.Positional("FILE", arguments.file, "A JSON array or JSON Lines, or - for standard input");
  command.Option("--speed", "FACTOR", arguments.speed,
                 "Times as fast as the events' own times, or max, the default");
  command.Flag("--no-wait", arguments.no_wait,
               "Send each event without waiting for the last solve");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the last Schedule as JSON");
  command.Examples({
      "meetpass replay examples/fse-line-1-events.jsonl",
      "meetpass replay day.jsonl --speed 60",
      "meetpass replay day.jsonl --no-wait --json",
  });
}

}  // namespace meetpass::client
