#include <fmt/format.h>

#include <random>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/connection/server_error.h"
#include "client/terminal/output.h"
#include "client/views/schedule_view.h"
#include "solver/messages/fields.h"
#include "solver/messages/words.h"

namespace meetpass::client {
namespace {

// What every kind of report takes.
struct ReportOptions {
  std::optional<std::string> at;
  std::optional<std::string> id;
  bool no_wait = false;
  ServerOptions server;
  bool json = false;

  void AddTo(Command& command) {
    command.Option("--at", "TIME", at, "When it was observed; moves the territory's clock forward");
    command.Option("--id", "ID", id, "Names the event, so that sending it twice counts it once");
    command.Flag("--no-wait", no_wait, "Return once the event is accepted, with no schedule");
    server.AddWithTerritoryTo(command);
    command.Flag("--json", json,
                 "Print the Schedule as JSON; with --no-wait, the ReportEventResponse");
  }
};

struct DisturbanceArguments {
  std::string train;
  std::string segment;
  std::string extent;
  ReportOptions options;
};

// Chosen here, not by the server, so that a report whose answer is lost can safely be sent again.
std::string NewEventId() {
  std::random_device random;
  return fmt::format("cli-{:08x}{:08x}", random(), random());
}

v1::ReportEventResponse Send(Connection& connection, const v1::ReportEventRequest& request,
                             bool id_was_given) {
  const std::string& id = request.event().id();
  try {
    return connection.Call(request);
  } catch (const ServerError& error) {
    const std::string message = error.what();
    if (error.kind() == ServerError::Kind::kLost) {
      throw ServerError(error.kind(),
                        fmt::format("{}; the event may have been accepted, so send it "
                                    "again with --id {}",
                                    message, id));
    }
    const std::string prefix = fmt::format("event {}: ", id);
    if (id_was_given || !message.starts_with(prefix)) throw;
    throw ServerError(error.kind(), message.substr(prefix.size()));
  }
}

void Report(const v1::Event& event, const ReportOptions& options) {
  if (options.id) messages::CheckId("--id", *options.id);
  if (options.at) messages::ToClockTime("--at", *options.at);
  v1::ReportEventRequest request;
  request.set_territory(options.server.territory());
  request.set_wait(!options.no_wait);
  *request.mutable_event() = event;
  request.mutable_event()->set_id(options.id.value_or(NewEventId()));
  request.mutable_event()->set_time(options.at.value_or(""));

  Connection connection(options.server.address());
  const v1::ReportEventResponse response = Send(connection, request, options.id.has_value());
  const std::string receipt =
      fmt::format("{} as event {} (id {}).", response.duplicate() ? "Already accepted" : "Accepted",
                  response.sequence(), response.event_id());
  if (options.json && options.no_wait) {
    PrintJson(response);
  } else if (options.json) {
    PrintNote(receipt);
    PrintJson(response.schedule());
  } else {
    Print(receipt + '\n');
    if (options.no_wait) return;
    const v1::Schedule& schedule = response.schedule();
    Print('\n' + FormatSchedule(connection.FetchTimetable(schedule.territory()), schedule));
  }
}

v1::Event NewDisturbance(const DisturbanceArguments& arguments) {
  messages::CheckId("train", arguments.train);
  messages::CheckName("segment", arguments.segment);
  v1::Event event;
  event.mutable_disturbance()->set_train(arguments.train);
  event.mutable_disturbance()->set_segment(arguments.segment);
  return event;
}

void ReportDelay(const DisturbanceArguments& arguments) {
  v1::Event event = NewDisturbance(arguments);
  *event.mutable_disturbance()->mutable_duration() =
      messages::ParseDuration("duration", arguments.extent);
  Report(event, arguments.options);
}

void ReportUntil(const DisturbanceArguments& arguments) {
  messages::ToClockTime("time", arguments.extent);
  v1::Event event = NewDisturbance(arguments);
  event.mutable_disturbance()->set_until(arguments.extent);
  Report(event, arguments.options);
}

void AddDisturbanceArguments(Command& command, DisturbanceArguments& arguments,
                             const std::string& extent, const std::string& extent_help) {
  command.Positional("TRAIN", arguments.train, "The train's id");
  command.Positional("SEGMENT", arguments.segment, "A station or connection, by id or by name");
  command.Positional(extent, arguments.extent, extent_help);
  arguments.options.AddTo(command);
}

}  // namespace

void AddReport(Command& program) {
  Command report = program.Subcommand("report", "Report a disturbance and show the new schedule");
  report.Examples({
      "meetpass report delay 110 b11 30m",
      "meetpass report until 110 Conversano 8:30",
  });

  Command delay = report.Subcommand("delay", "A train needs longer than timetabled in a segment");
  AddDisturbanceArguments(delay, delay.Runs(ReportDelay), "DURATION",
                          "How much longer, like 30m or 1h30m; adds to earlier reports");
  delay.Examples({
      "meetpass report delay 110 b11 30m",
      "meetpass report delay 110 'Rutigliano - Conversano' 90s --at 8:15 --id ctc-4711",
  });

  Command until = report.Subcommand("until", "A train cannot leave a segment before a clock time");
  AddDisturbanceArguments(until, until.Runs(ReportUntil), "TIME",
                          "Like 8:30 or 08:30:15; 25:10 is on the next morning");
  until.Examples({
      "meetpass report until 110 Conversano 8:30",
      "meetpass report until 110 b10 8:30 --no-wait",
  });
}

}  // namespace meetpass::client
