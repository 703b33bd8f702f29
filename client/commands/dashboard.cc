#include <fmt/format.h>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/connection/server_error.h"
#include "client/dashboard/site.h"
#include "client/terminal/interrupt.h"
#include "client/terminal/output.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

constexpr std::string_view kDefaultListen = "127.0.0.1:8080";

struct Arguments {
  ServerOptions server;
  std::optional<std::string> listen;
  std::vector<std::string> host_names;
  bool read_only = false;
};

void CheckHostName(const std::string& name) {
  if (name.empty() || name.find_first_of(":/* ") != std::string::npos) {
    throw rail::InputError(
        fmt::format("--allow-host {} is not a host name; write one like control.example.org, with "
                    "no scheme or port",
                    messages::Quote(name)));
  }
}

void WarnIfDown(const Address& server) {
  try {
    const Connection connection(server);
  } catch (const ServerError& error) {
    PrintWarning(error.what());
  }
}

void Dashboard(const Arguments& arguments) {
  for (const std::string& name : arguments.host_names) CheckHostName(name);
  const dashboard::SiteOptions options{
      .server = arguments.server.address(),
      .listen =
          ParseListenAddress("--listen", arguments.listen.value_or(std::string(kDefaultListen))),
      .host_names = arguments.host_names,
      .read_only = arguments.read_only};
  const auto announce = [&](int port) {
    if (!options.listen.is_loopback && !options.read_only) {
      PrintWarning(
          "anyone who can reach this address can report events; --read-only prevents that");
    }
    WarnIfDown(options.server);
    Print(fmt::format("The dashboard is listening on http://{}:{}/\n", options.listen.host, port));
  };
  const Interrupt interrupt({SIGINT, SIGTERM});
  dashboard::Serve(options, announce, interrupt.token());
}

}  // namespace

void AddDashboard(Command& program) {
  Command command =
      program.Subcommand("dashboard", "Serve the live train graph as a web page, until Ctrl-C");
  Arguments& arguments = command.Runs(Dashboard);
  arguments.server.AddTo(command);
  command.Option("--listen", "HOST:PORT", arguments.listen,
                 fmt::format("By default {}; port 0 picks a free one", kDefaultListen));
  command.RepeatableOption("--allow-host", "NAME", arguments.host_names,
                           "A host name by which browsers call it; may be repeated");
  command.Flag("--read-only", arguments.read_only, "Only show, as on a wall display");
  command.Examples({
      "meetpass dashboard",
      "meetpass dashboard --server 127.0.0.1:50051 --listen 127.0.0.1:9000",
      "meetpass dashboard --read-only --listen 0.0.0.0:8080 --allow-host wall.example.org",
  });
}

}  // namespace meetpass::client
