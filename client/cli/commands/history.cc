#include "client/connection/history.h"

#include <limits>

#include "client/cli/arguments/server_options.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/reports/history_view.h"
#include "client/reports/terminal.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

struct HistoryArguments {
  std::optional<std::string> day;
  EventFilter filter;
  ServerOptions server;
  bool json = false;
  bool as_file = false;
};

std::uint64_t ParseDay(const HistoryArguments& arguments) {
  if (!arguments.day) return kCurrentDay;
  return ParseNumber("--day", *arguments.day, 1, std::numeric_limits<std::int32_t>::max());
}

void ListDays(const HistoryArguments& arguments) {
  const std::string territory = arguments.server.territory();
  Connection connection(arguments.server.address());
  const v1::ListDaysResponse days = FetchDays(connection, territory);
  if (arguments.json) {
    PrintJson(days);
  } else {
    Print(FormatDays(days));
  }
}

void ListEvents(const HistoryArguments& arguments) {
  if (arguments.as_file && (arguments.json || !arguments.filter.passes_all())) {
    throw rail::InputError(
        "--export writes the whole day as it was sent; leave out --json, --train and "
        "--no-positions");
  }
  const std::uint64_t id = ParseDay(arguments);
  const std::string territory = arguments.server.territory();
  Connection connection(arguments.server.address());
  const RecordedDay day = FetchDay(connection, territory, id);
  if (arguments.as_file) {
    for (const v1::LoggedEvent& logged : day.events) PrintJson(logged.event());
    if (day.events.empty()) Print("[]\n");  // An empty file would be refused.
    return;
  }
  const std::vector<DescribedEvent> events = DescribeEvents(day, arguments.filter);
  if (arguments.json) {
    PrintJson(ToMessage(events));
  } else {
    Print(FormatEvents(events));
  }
}

void PrintTimetable(const HistoryArguments& arguments) {
  const std::uint64_t id = ParseDay(arguments);
  const std::string territory = arguments.server.territory();
  Connection connection(arguments.server.address());
  PrintJson(FetchTimetableOfDay(connection, territory, id));
}

void AddDayOption(Command& command, HistoryArguments& arguments) {
  command.Option("--day", "N", arguments.day,
                 "As `meetpass history days` numbers it; by default the current one");
}

void AddDays(Command& history) {
  Command command = history.Subcommand("days", "List the days, with their revisions");
  HistoryArguments& arguments = command.Runs(ListDays);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the ListDaysResponse as JSON");
  command.Examples({"meetpass history days"});
}

void AddEvents(Command& history) {
  Command command = history.Subcommand("events", "List a day's events, as they were accepted");
  HistoryArguments& arguments = command.Runs(ListEvents);
  AddDayOption(command, arguments);
  command.Option("--train", "ID", arguments.filter.train, "Only those that name this train");
  command.Flag("--no-positions", arguments.filter.no_positions, "Leave out the position reports");
  command.Flag("--export", arguments.as_file, "Print an events file, for `solve` or `replay`");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print one ListEventsResponse as JSON");
  command.Examples({
      "meetpass history events --no-positions",
      "meetpass history events --train 110",
      "meetpass history events --day 3 --export > events.jsonl",
  });
}

void AddTimetable(Command& history) {
  Command command = history.Subcommand("timetable", "Print a day's timetable file");
  HistoryArguments& arguments = command.Runs(PrintTimetable);
  AddDayOption(command, arguments);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Changes nothing: the file is JSON");
  command.Examples({"meetpass history timetable --day 3 > timetable.json"});
}

}  // namespace

void AddHistory(Command& program) {
  Command history = program.Subcommand("history", "List a territory's days and their events");
  AddDays(history);
  AddEvents(history);
  AddTimetable(history);
  history.Examples({
      "meetpass history days",
      "meetpass history events --no-positions",
      "meetpass show --revision 12",
  });
}

}  // namespace meetpass::client
