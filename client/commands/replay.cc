#include <fmt/format.h>

#include <vector>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/files/input_files.h"
#include "client/simulation/feed.h"
#include "client/simulation/pace.h"
#include "client/terminal/interrupt.h"
#include "client/terminal/output.h"
#include "client/terminal/progress_bar.h"
#include "client/views/quantities.h"
#include "client/views/summary_view.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

struct Arguments {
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

void Replay(const Arguments& arguments) {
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

void AddReplay(Command& program) {
  Command command = program.Subcommand("replay", "Send a recorded day's events to the server");
  Arguments& arguments = command.Runs(Replay);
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
