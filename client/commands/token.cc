#include "solver/messages/credentials/token.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/commands/commands.h"
#include "client/files/file_lock.h"
#include "client/files/output_file.h"
#include "client/terminal/output.h"
#include "client/terminal/table.h"
#include "client/views/quantities.h"
#include "solver/messages/credentials/token_file.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using messages::Account;
using messages::Quote;
using messages::TokenFile;

constexpr const char* kHeading =
    "# Who may call meetpass-server: a name, a token's hash or \"certificate\", and roles.";
constexpr const char* kReload = "A running server reads the file again on SIGHUP.";

struct Arguments {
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

void Add(const Arguments& arguments) {
  messages::CheckAccountName(arguments.name);
  if (arguments.roles.empty()) {
    throw rail::InputError("give at least one role, such as dispatcher:TERRITORY or 'viewer:*'");
  }
  Account account;
  account.identity.set_name(arguments.name);
  for (const std::string& role : arguments.roles) {
    *account.identity.add_grants() = messages::ParseGrant(role);
  }
  const std::string token = arguments.certificate ? "" : messages::NewToken();
  if (!token.empty()) account.token = messages::DigestOf(token);

  const OutputFile output(arguments.file);
  const FileLock lock(arguments.file, /*create=*/true);
  TokenFile file = messages::ReadTokenFile(arguments.file);
  if (file.lines.empty()) file.lines.emplace_back(kHeading);
  const std::vector<Account> earlier = AccountsOf(file, arguments.name);
  if (arguments.certificate && std::ranges::any_of(earlier, [](auto& a) { return !a.token; })) {
    throw rail::InputError(fmt::format("{} already has the certificate of {}; edit its line",
                                       arguments.file, Quote(arguments.name)));
  }
  file.lines.push_back(messages::FormatAccount(account));
  if (!token.empty()) Print(token + '\n');  // First, so that one that is lost is never valid.
  Save(output, file);
  PrintNote(fmt::format("Added {}: {}. {}{}", arguments.name,
                        messages::DescribeGrants(account.identity),
                        token.empty() ? "" : "The token is shown only this once. ", kReload));
  if (!earlier.empty()) {
    PrintNote(
        "The name's earlier lines still hold; `meetpass token remove --keep-newest` ends them.");
  }
}

void Remove(const Arguments& arguments) {
  const OutputFile output(arguments.file);
  const FileLock lock(arguments.file, /*create=*/false);
  TokenFile file = messages::ReadTokenFile(arguments.file);
  std::vector<Account> doomed = AccountsOf(file, arguments.name);
  if (doomed.empty()) {
    std::vector<std::string_view> names;
    names.reserve(file.accounts.size());
    for (const Account& account : file.accounts) names.emplace_back(account.identity.name());
    throw rail::InputError(fmt::format("{} has no {}{}", arguments.file, Quote(arguments.name),
                                       messages::DidYouMean(arguments.name, names)));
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

void List(const Arguments& arguments) {
  Table table = {{"Name", "Proof", "Roles"}};
  for (const Account& account : messages::ReadTokenFile(arguments.file).accounts) {
    table.push_back({account.identity.name(), account.token ? "token" : "certificate",
                     messages::DescribeGrants(account.identity)});
  }
  Print(FormatTable(table));
}

Arguments& Declare(Command& command, void (*run)(const Arguments&)) {
  Arguments& arguments = command.Runs(run);
  command.Positional("FILE", arguments.file, "The file that the server's --tokens names");
  return arguments;
}

}  // namespace

void AddToken(Command& program) {
  Command token = program.Subcommand("token", "Make and revoke tokens, in a server's token file");
  const std::vector<std::string> additions = {
      "meetpass token add tokens.txt anna dispatcher:fse-line-1 'viewer:*' > anna.token",
      "meetpass token add tokens.txt ctc.example.org feed:fse-line-1 --certificate"};
  token.Examples(additions);

  Command add = token.Subcommand("add", "Print a new token, and add its hash to the file");
  Arguments& added = Declare(add, Add);
  add.Positional("NAME", added.name, "Whose it is, as events and the log will show");
  add.Positionals("ROLE:TERRITORY", added.roles,
                  "viewer, feed, dispatcher or admin; the territory * stands for all");
  add.Flag("--certificate", added.certificate,
           "Make no token: the roles are for the client certificate of that name");
  add.Examples(additions);

  Command remove = token.Subcommand("remove", "Take a name's tokens and certificate out");
  Arguments& removed = Declare(remove, Remove);
  remove.Positional("NAME", removed.name, "As `meetpass token list` shows it");
  remove.Flag("--keep-newest", removed.keep_newest, "Keep the one that was added last");
  remove.Examples({"meetpass token remove tokens.txt anna"});

  Command list = token.Subcommand("list", "Check the file, and list its names and roles");
  Declare(list, List);
  list.Examples({"meetpass token list tokens.txt"});
}

}  // namespace meetpass::client
