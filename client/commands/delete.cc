#include <fmt/format.h>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/terminal/output.h"
#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

struct Arguments {
  std::string territory;
  ServerOptions server;
  bool json = false;
};

void Delete(const Arguments& arguments) {
  messages::CheckId("territory", arguments.territory);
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

void AddDelete(Command& program) {
  Command command = program.Subcommand("delete", "Remove a territory and its history, for good");
  Arguments& arguments = command.Runs(Delete);
  command.Positional("TERRITORY", arguments.territory,
                     "Its id, as `meetpass territories` lists it");
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the DeleteTerritoryResponse as JSON");
  command.Examples({"meetpass delete fse-line-1"});
}

}  // namespace meetpass::client
