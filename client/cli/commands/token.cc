#include <fmt/format.h>

#include <algorithm>

#include "client/cli/arguments/server_options.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/output_file.h"
#include "client/connection/connection.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/credentials/roles.h"
#include "proto/credentials/tokens.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using credentials::Account;
using credentials::TokenFile;
using text::Quote;

constexpr const char* kHeading =
    "# Who may call meetpass-server: a name, a token's hash or \"certificate\", and roles.";
constexpr const char* kReload = "A running server reads the file again on SIGHUP.";

struct TokenArguments {
  std::string file;
  std::string name;
  std::vector<std::string> roles;
  bool certificate = false;
  bool keep_newest = false;
};

void Save(const OutputFile& output, const TokenFile& file) {
  std::string text;
  for (const std::string& line : file.lines) text += line + '\n';
  output.Write(text);
}

std::vector<Account> AccountsOf(const TokenFile& file, const std::string& name) {
  std::vector<Account> accounts = file.accounts;
  std::erase_if(accounts, [&](const Account& account) { return account.identity.name() != name; });
  return accounts;
}

void Add(const TokenArguments& arguments) {
  credentials::CheckAccountName(arguments.name);
  if (arguments.roles.empty()) {
    throw rail::InputError("give at least one role, such as dispatcher:TERRITORY or 'viewer:*'");
  }
  Account account;
  account.identity.set_name(arguments.name);
  for (const std::string& role : arguments.roles) {
    *account.identity.add_grants() = credentials::ParseGrant(role);
  }
  const std::string token = arguments.certificate ? "" : credentials::NewToken();
  if (!token.empty()) account.token = credentials::DigestOf(token);

  const OutputFile output(arguments.file);
  const FileLock lock(arguments.file, /*create=*/true);
  TokenFile file = credentials::ReadTokenFile(arguments.file);
  if (file.lines.empty()) file.lines.emplace_back(kHeading);
  const std::vector<Account> earlier = AccountsOf(file, arguments.name);
  if (arguments.certificate && std::ranges::any_of(earlier, [](auto& a) { return !a.token; })) {
    throw rail::InputError(fmt::format("{} already has the certificate of {}; edit its line",
                                       arguments.file, Quote(arguments.name)));
  }
  file.lines.push_back(credentials::FormatAccount(account));
  if (!token.empty()) Print(token + '\n');  // First, so that one that is lost is never valid.
  Save(output, file);
  PrintNote(fmt::format("Added {}: {}. {}{}", arguments.name,
                        credentials::DescribeGrants(account.identity),
                        token.empty() ? "" : "The token is shown only this once. ", kReload));
  if (!earlier.empty()) {
    PrintNote(
        "The name's earlier lines still hold; `meetpass token remove --keep-newest` ends them.");
  }
}

void Remove(const TokenArguments& arguments) {
  const OutputFile output(arguments.file);
  const FileLock lock(arguments.file, /*create=*/false);
  TokenFile file = credentials::ReadTokenFile(arguments.file);
  std::vector<Account> doomed = AccountsOf(file, arguments.name);
  if (doomed.empty()) {
    std::vector<std::string_view> names;
    names.reserve(file.accounts.size());
    for (const Account& account : file.accounts) names.emplace_back(account.identity.name());
    throw rail::InputError(fmt::format("{} has no {}{}", arguments.file, Quote(arguments.name),
                                       text::DidYouMean(arguments.name, names)));
  }
  if (arguments.keep_newest) doomed.pop_back();
  std::ranges::reverse(doomed);
  for (const Account& account : doomed) {
    file.lines.erase(file.lines.begin() + static_cast<std::ptrdiff_t>(account.line - 1));
  }
  Save(output, file);
  Print(fmt::format("Removed {} of {}. {}\n", Count(std::ssize(doomed), "line"), arguments.name,
                    kReload));
}

void List(const TokenArguments& arguments) {
  Table table = {{"Name", "Proof", "Roles"}};
  for (const Account& account : credentials::ReadTokenFile(arguments.file).accounts) {
    table.push_back({account.identity.name(), account.token ? "token" : "certificate",
                     credentials::DescribeGrants(account.identity)});
  }
  Print(FormatTable(table));
}

TokenArguments& Declare(Command& command, void (*run)(const TokenArguments&)) {
  TokenArguments& arguments = command.Runs(run);
  command.Positional("FILE", arguments.file, "The file that the server's --tokens names");
  return arguments;
}

struct WhoamiArguments {
  ServerOptions server;
  bool json = false;
};

void WhoAmI(const WhoamiArguments& arguments) {
  const auto identity = Connection(arguments.server.address()).Call(v1::GetIdentityRequest());
  if (arguments.json) {
    PrintJson(identity);
  } else if (identity.name().empty()) {
    Print("The server asks for no name: whoever reaches it may do everything.\n");
  } else {
    Print(fmt::format("{}: {}\n", identity.name(), credentials::DescribeGrants(identity)));
  }
}

}  // namespace

void AddToken(Command& program) {
  Command token = program.Subcommand("token", "Make and revoke tokens, in a server's token file");
  const std::vector<std::string> additions = {
      "meetpass token add tokens.txt anna dispatcher:fse-line-1 'viewer:*' > anna.token",
      "meetpass token add tokens.txt ctc.example.org feed:fse-line-1 --certificate"};
  token.Examples(additions);

  Command add = token.Subcommand("add", "Print a new token, and add its hash to the file");
  TokenArguments& added = Declare(add, Add);
  add.Positional("NAME", added.name, "Whose it is, as events and the log will show");
  add.Positionals("ROLE:TERRITORY", added.roles,
                  "viewer, feed, dispatcher or admin; the territory * stands for all");
  add.Flag("--certificate", added.certificate,
           "Make no token: the roles are for the client certificate of that name");
  add.Examples(additions);

  Command remove = token.Subcommand("remove", "Take a name's tokens and certificate out");
  TokenArguments& removed = Declare(remove, Remove);
  remove.Positional("NAME", removed.name, "As `meetpass token list` shows it");
  remove.Flag("--keep-newest", removed.keep_newest, "Keep the one that was added last");
  remove.Examples({"meetpass token remove tokens.txt anna"});

  Command list = token.Subcommand("list", "Check the file, and list its names and roles");
  Declare(list, List);
  list.Examples({"meetpass token list tokens.txt"});
}

void AddWhoAmI(Command& program) {
  Command command =
      program.Subcommand("whoami", "Show who the server takes you for, and your roles");
  WhoamiArguments& arguments = command.Runs(WhoAmI);
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the GetIdentityResponse as JSON");
  command.Examples({
      "meetpass whoami",
      "meetpass whoami --server control.example.org:50051 --ca ca.pem --token-file anna.token",
  });
}

}  // namespace meetpass::client
