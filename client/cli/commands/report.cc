#include <fmt/format.h>

#include <random>

#include "client/cli/arguments/event_grammar.h"
#include "client/cli/arguments/server_options.h"
#include "client/cli/commands/commands.h"
#include "client/connection/connection.h"
#include "client/connection/history.h"
#include "client/connection/server_error.h"
#include "client/reports/history_view.h"
#include "client/reports/schedule_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"

namespace meetpass::client {
namespace {

struct ReportArguments {
  std::shared_ptr<EventForm> form;
  std::optional<std::string> id;
  std::optional<std::string> date;
  bool no_wait = false;
  ServerOptions server;
  bool json = false;
};

// "closure-k3f9q2": short enough to type, and it says something where it is shown as a cause.
// Chosen here, not by the server, so that a report whose answer is lost can safely be sent again.
std::string NewEventId(const Command& command) {
  constexpr std::string_view kLetters = "23456789abcdefghjkmnpqrstuvwxyz";
  constexpr int kLength = 6;
  const std::string name = command.full_name();
  std::string id = name.substr(name.rfind(' ') + 1) + '-';
  std::random_device random;
  for (int i = 0; i < kLength; ++i) id += kLetters[random() % kLetters.size()];
  return id;
}

v1::ReportEventResponse Send(Connection& connection, const v1::ReportEventRequest& request,
                             bool id_was_given) {
  const std::string& id = request.event().id();
  try {
    return connection.Call(request);
  } catch (const ServerError& error) {
    if (error.kind() == ServerError::Kind::kLost) {
      throw ServerError(error.kind(),
                        fmt::format("{}; the event may have been accepted, so send it "
                                    "again with --id {}",
                                    error.what(), id));
    }
    throw ServerError(error.kind(), InCommandWords(error.what(), id_was_given ? "" : id));
  }
}

void Report(const ReportArguments& arguments) {
  if (arguments.id) text::CheckId("--id", *arguments.id);
  const Address address = arguments.server.address();
  v1::ReportEventRequest request;
  request.set_territory(arguments.server.territory());
  request.set_wait(!arguments.no_wait);
  request.set_service_date(arguments.date.value_or(""));
  *request.mutable_event() = arguments.form->Read([&] {
    Connection connection(address);
    return FetchTimetableOfDay(connection, request.territory(), kCurrentDay);
  });
  request.mutable_event()->set_id(arguments.id.value_or(NewEventId(arguments.form->command())));

  Connection connection(address);
  const v1::ReportEventResponse response = Send(connection, request, arguments.id.has_value());
  const std::string receipt = fmt::format("{} as {} (event number {}).",
                                          response.duplicate() ? "Already accepted" : "Accepted",
                                          response.event_id(), response.sequence());
  if (arguments.json && arguments.no_wait) {
    PrintJson(response);
  } else if (arguments.json) {
    PrintNote(receipt);
    PrintJson(response.schedule());
  } else {
    Print(receipt + '\n');
    if (arguments.no_wait) return;
    const v1::Schedule& schedule = response.schedule();
    Print('\n' + FormatSchedule(connection.FetchTimetable(schedule.territory()), schedule,
                                {.server = arguments.server.words()}));
  }
}

void MakeReport(const std::shared_ptr<EventForm>& form) {
  Command& command = form->command();
  ReportArguments& arguments = command.Runs(Report);
  arguments.form = form;
  command.Option("--id", "ID", arguments.id,
                 "Names the event, so that sending it twice counts it once");
  command.Option("--date", "YYYY-MM-DD", arguments.date,
                 "Refuse the event if another day is running");
  command.Flag("--no-wait", arguments.no_wait,
               "Return once the event is accepted, with no schedule");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json,
               "Print the Schedule as JSON; with --no-wait, the ReportEventResponse");
}

struct OverridesArguments {
  ServerOptions server;
  bool json = false;
};

void ListOverrides(const OverridesArguments& arguments) {
  v1::GetScheduleRequest request;
  request.set_territory(arguments.server.territory());
  Connection connection(arguments.server.address());
  const RecordedDay day = FetchDay(connection, request.territory(), kCurrentDay);
  const std::vector<DescribedEvent> overrides = DescribeEvents(day, {.standing_overrides = true});
  if (arguments.json) {
    PrintJson(ToMessage(overrides));
  } else {
    Print(FormatOverrides(overrides, connection.Call(request).schedule()));
  }
}

}  // namespace

void AddReport(Command& program) {
  Command report = program.Subcommand("report", "Report an event and show the new schedule");
  AddReportKinds(report, MakeReport);
  report.Examples({
      "meetpass report delay 110 b11 30m",
      "meetpass report entered 110 Conversano 8:41 --track 3",
      "meetpass report closure 'Rutigliano - Conversano' 10:00 10:45 --id works",
      "meetpass report closure 'Rutigliano - Conversano' 10:00 11:15 --replaces works",
      "meetpass report withdraw works",
      "meetpass hold 109 Rutigliano 8:40    # hold, pin and lift are commands of their own",
  });
}

void AddOverrideReports(Command& program) { AddOverrideKinds(program, MakeReport); }

void AddOverrides(Command& program) {
  Command command = program.Subcommand("overrides", "List the holds and pins that stand");
  OverridesArguments& arguments = command.Runs(ListOverrides);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print them as a ListEventsResponse in JSON");
  command.Examples({"meetpass overrides"});
}

}  // namespace meetpass::client
