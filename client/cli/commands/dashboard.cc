#include <fmt/format.h>

#include "client/cli/arguments/server_options.h"
#include "client/cli/commands/commands.h"
#include "client/cli/interrupt.h"
#include "client/connection/connection.h"
#include "client/connection/server_error.h"
#include "client/dashboard/guard.h"
#include "client/dashboard/site.h"
#include "client/reports/terminal.h"
#include "proto/credentials/roles.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

constexpr std::string_view kDefaultListen = "127.0.0.1:8080";

struct DashboardArguments {
  ServerOptions server;
  std::optional<std::string> listen;
  std::vector<std::string> host_names;
  bool read_only = false;
  std::optional<std::string> https_cert;
  std::optional<std::string> https_key;
};

void CheckHostName(const std::string& name) {
  if (name.empty() || name.find_first_of(":/* ") != std::string::npos) {
    throw rail::InputError(
        fmt::format("--allow-host {} is not a host name; write one like control.example.org, with "
                    "no scheme or port",
                    text::Quote(name)));
  }
}

std::optional<credentials::KeyPair> ReadHttps(const DashboardArguments& arguments) {
  if (arguments.https_cert && arguments.https_key) {
    return credentials::ReadKeyPair(*arguments.https_cert, *arguments.https_key);
  }
  if (arguments.https_cert || arguments.https_key) {
    throw rail::InputError("give both --https-cert and --https-key");
  }
  return std::nullopt;
}

// Says what someone who has not signed in can do, where that may come as a surprise.
void DescribeAccess(const dashboard::SiteOptions& options) {
  const bool has_token = !options.server.credentials().token.empty();
  if (has_token && !options.read_only) {
    PrintNote("Each user signs in with their own token; the dashboard's is only for --read-only.");
  }
  bool is_open = true;
  try {
    const credentials::Identity identity =
        Connection(dashboard::ServerFor({}, options.server, options.read_only))
            .Call(v1::GetIdentityRequest());
    if (!identity.name().empty()) {
      PrintNote(fmt::format("Anyone who can reach the dashboard sees what {} may: {}.",
                            identity.name(), credentials::DescribeGrants(identity)));
    }
  } catch (const ServerError& error) {
    is_open = error.kind() != ServerError::Kind::kUnknownCaller;
    if (is_open || (has_token && options.read_only)) PrintWarning(error.what());
  }
  if (options.listen.is_loopback) return;
  if (is_open && !options.read_only) {
    PrintWarning(
        "unless the server has --tokens, anyone who can reach this address can report "
        "events; --read-only prevents that");
  } else if (!is_open && !options.https) {
    PrintWarning("nobody can sign in from another machine without --https-cert and --https-key");
  }
}

void Dashboard(const DashboardArguments& arguments) {
  for (const std::string& name : arguments.host_names) CheckHostName(name);
  const dashboard::SiteOptions options{
      .server = arguments.server.address(),
      .listen =
          ParseListenAddress("--listen", arguments.listen.value_or(std::string(kDefaultListen))),
      .host_names = arguments.host_names,
      .read_only = arguments.read_only,
      .https = ReadHttps(arguments)};
  const auto announce = [&](int port) {
    DescribeAccess(options);
    Print(fmt::format("The dashboard is listening on {}://{}:{}/\n",
                      options.https ? "https" : "http", options.listen.host, port));
  };
  const Interrupt interrupt({SIGINT, SIGTERM});
  dashboard::Serve(options, announce, interrupt.token());
}

}  // namespace

void AddDashboard(Command& program) {
  Command command =
      program.Subcommand("dashboard", "Serve the live train graph as a web page, until Ctrl-C");
  DashboardArguments& arguments = command.Runs(Dashboard);
  arguments.server.AddTo(command);
  command.Option("--listen", "HOST:PORT", arguments.listen,
                 fmt::format("By default {}; port 0 picks a free one", kDefaultListen));
  command.RepeatableOption("--allow-host", "NAME", arguments.host_names,
                           "A host name by which browsers call it; may be repeated");
  command.Flag("--read-only", arguments.read_only,
               "Only show, as on a wall display; lends its own token's view to all");
  command.Option("--https-cert", "FILE", arguments.https_cert,
                 "Serve HTTPS with this certificate, so that users can sign in from afar");
  command.Option("--https-key", "FILE", arguments.https_key, "Its key");
  command.Examples({
      "meetpass dashboard",
      "meetpass dashboard --server 127.0.0.1:50051 --listen 127.0.0.1:9000",
      "meetpass dashboard --read-only --listen 0.0.0.0:8080 --allow-host wall.example.org",
  });
}

}  // namespace meetpass::client
