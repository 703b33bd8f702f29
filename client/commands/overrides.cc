#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/history.h"
#include "client/terminal/output.h"
#include "client/views/history_view.h"

namespace meetpass::client {
namespace {

struct Arguments {
  ServerOptions server;
  bool json = false;
};

void ListOverrides(const Arguments& arguments) {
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

void AddOverrides(Command& program) {
  Command command = program.Subcommand("overrides", "List the holds and pins that stand");
  Arguments& arguments = command.Runs(ListOverrides);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print them as a ListEventsResponse in JSON");
  command.Examples({"meetpass overrides"});
}

}  // namespace meetpass::client
