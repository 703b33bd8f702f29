#include <fmt/format.h>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/terminal/output.h"
#include "solver/messages/credentials/roles.h"

namespace meetpass::client {
namespace {

struct Arguments {
  ServerOptions server;
  bool json = false;
};

void WhoAmI(const Arguments& arguments) {
  const auto identity = Connection(arguments.server.address()).Call(v1::GetIdentityRequest());
  if (arguments.json) {
    PrintJson(identity);
  } else if (identity.name().empty()) {
    Print("The server asks for no name: whoever reaches it may do everything.\n");
  } else {
    Print(fmt::format("{}: {}\n", identity.name(), messages::DescribeGrants(identity)));
  }
}

}  // namespace

void AddWhoAmI(Command& program) {
  Command command =
      program.Subcommand("whoami", "Show who the server takes you for, and your roles");
  Arguments& arguments = command.Runs(WhoAmI);
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the GetIdentityResponse as JSON");
  command.Examples({
      "meetpass whoami",
      "meetpass whoami --server control.example.org:50051 --ca ca.pem --token-file anna.token",
  });
}

}  // namespace meetpass::client
