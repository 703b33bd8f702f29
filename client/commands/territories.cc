#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/terminal/output.h"
#include "client/terminal/table.h"
#include "client/views/quantities.h"
#include "client/views/summary_view.h"

namespace meetpass::client {
namespace {

struct Arguments {
  ServerOptions server;
  bool json = false;
};

std::string FormatTerritories(const v1::ListTerritoriesResponse& response) {
  if (response.territories().empty()) {
    return "The server holds no territory; start one with `meetpass load TIMETABLE`.\n";
  }
  Table table = {{"Territory", "Date", "Trains", "Late", "Total delay", "Events", "Revision",
                  "Quality", "Name"}};
  for (const v1::Territory& territory : response.territories()) {
    const v1::Summary& summary = territory.summary();
    table.push_back(
        {territory.id(), territory.service_date().empty() ? "-" : territory.service_date(),
         std::to_string(territory.trains()), std::to_string(summary.delayed_trains()),
         FormatDuration(summary.total_delay()), std::to_string(territory.events()),
         std::to_string(territory.revision()), FormatQuality(summary), territory.name()});
  }
  return FormatTable(table);
}

void ListTerritories(const Arguments& arguments) {
  const auto response = Connection(arguments.server.address()).Call(v1::ListTerritoriesRequest());
  if (arguments.json) {
    PrintJson(response);
  } else {
    Print(FormatTerritories(response));
  }
}

}  // namespace

void AddTerritories(Command& program) {
  Command command = program.Subcommand("territories", "List the territories that the server holds");
  Arguments& arguments = command.Runs(ListTerritories);
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the ListTerritoriesResponse as JSON");
  command.Examples({
      "meetpass territories",
      "meetpass territories --server 127.0.0.1:50052 --json",
  });
}

}  // namespace meetpass::client
