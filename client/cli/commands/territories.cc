#include <fmt/format.h>

#include <utility>

#include "client/cli/arguments/server_options.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/connection/connection.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"

namespace meetpass::client {
namespace {

struct LoadArguments {
  std::string timetable;
  bool replace = false;
  ServerOptions server;
  bool json = false;
};

void Load(const LoadArguments& arguments) {
  const Address address = arguments.server.address();
  TimetableFile file = ReadTimetableFile(arguments.timetable);
  v1::PutTimetableRequest request;
  *request.mutable_timetable() = std::move(file.message);
  request.set_replace(arguments.replace);
  const v1::PutTimetableResponse response = Connection(address).Call(request);

  const rail::Timetable& timetable = *file.timetable;
  for (const std::string& warning : response.warnings()) PrintWarning(warning);
  if (arguments.json) {
    PrintJson(response);
  } else if (response.unchanged()) {
    Print(fmt::format("{} already has this timetable; its day goes on at revision {}.\n",
                      timetable.territory, response.revision()));
  } else {
    Print(fmt::format("Loaded {}: {} on {}, revision {}.\n", timetable.territory,
                      Count(std::ssize(timetable.trains), "train"),
                      Count(std::ssize(timetable.segments), "segment"), response.revision()));
  }
}

struct TerritoriesArguments {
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

void ListTerritories(const TerritoriesArguments& arguments) {
  const auto response = Connection(arguments.server.address()).Call(v1::ListTerritoriesRequest());
  if (arguments.json) {
    PrintJson(response);
  } else {
    Print(FormatTerritories(response));
  }
}

struct DeleteArguments {
  std::string territory;
  ServerOptions server;
  bool json = false;
};

void Delete(const DeleteArguments& arguments) {
  text::CheckId("territory", arguments.territory);
  v1::DeleteTerritoryRequest request;
  request.set_territory(arguments.territory);
  const auto response = Connection(arguments.server.address()).Call(request);
  if (arguments.json) {
    PrintJson(response);
  } else {
    Print(fmt::format("Deleted {} and its history.\n", arguments.territory));
  }
}

}  // namespace

void AddLoad(Command& program) {
  Command command = program.Subcommand("load", "Start a territory's day on the server");
  LoadArguments& arguments = command.Runs(Load);
  command.Positional("TIMETABLE", arguments.timetable, "A JSON file, or - for standard input");
  command.Flag("--replace", arguments.replace, "Replace the current day even if it has events");
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the PutTimetableResponse as JSON");
  command.Examples({
      "meetpass load examples/fse-line-1.json",
      "meetpass load tomorrow.json --replace",
  });
}

void AddTerritories(Command& program) {
  Command command = program.Subcommand("territories", "List the territories that the server holds");
  TerritoriesArguments& arguments = command.Runs(ListTerritories);
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the ListTerritoriesResponse as JSON");
  command.Examples({
      "meetpass territories",
      "meetpass territories --server 127.0.0.1:50052 --json",
  });
}

void AddDelete(Command& program) {
  Command command = program.Subcommand("delete", "Remove a territory and its history, for good");
  DeleteArguments& arguments = command.Runs(Delete);
  command.Positional("TERRITORY", arguments.territory,
                     "Its id, as `meetpass territories` lists it");
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the DeleteTerritoryResponse as JSON");
  command.Examples({"meetpass delete fse-line-1"});
}

}  // namespace meetpass::client
