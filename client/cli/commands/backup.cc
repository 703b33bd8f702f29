#include <fmt/format.h>

#include <filesystem>

#include "client/cli/arguments/server_options.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/output_file.h"
#include "client/connection/connection.h"
#include "client/reports/terminal.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

struct BackupArguments {
  std::string path;
  ServerOptions server;
};

void Backup(const BackupArguments& arguments) {
  std::error_code ignored;
  if (std::filesystem::exists(arguments.path + "-wal", ignored)) {
    throw rail::InputError(
        fmt::format("{} is a database in use; write the backup elsewhere", arguments.path));
  }
  for (const std::string& input : arguments.server.files()) {
    CheckNotOverwritten("the backup", arguments.path, input);
  }
  const OutputFile file(arguments.path);
  Connection connection(arguments.server.address());
  size_t size = 0;
  file.WriteDurably([&](const OutputFile::Sink& write) {
    connection.Backup([&](std::string_view chunk) {
      write(chunk);
      size += chunk.size();
    });
  });
  PrintNote(fmt::format("wrote {} bytes to {}", size, arguments.path));
}

}  // namespace

void AddBackup(Command& program) {
  Command command = program.Subcommand("backup", "Copy a running server's database to a file");
  BackupArguments& arguments = command.Runs(Backup);
  command.Positional("FILE", arguments.path, "Replaced only once the copy is whole");
  arguments.server.AddTo(command);
  command.Examples({"meetpass backup monday.db"});
}

}  // namespace meetpass::client
