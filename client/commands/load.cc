#include <fmt/format.h>

#include <utility>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/files/input_files.h"
#include "client/terminal/output.h"
#include "client/views/quantities.h"

namespace meetpass::client {
namespace {

struct Arguments {
  std::string timetable;
  bool replace = false;
  ServerOptions server;
  bool json = false;
};

void Load(const Arguments& arguments) {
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

}  // namespace

void AddLoad(Command& program) {
  Command command = program.Subcommand("load", "Start a territory's day on the server");
  Arguments& arguments = command.Runs(Load);
  command.Positional("TIMETABLE", arguments.timetable, "A JSON file, or - for standard input");
  command.Flag("--replace", arguments.replace, "Replace the current day even if it has events");
  arguments.server.AddTo(command);
  command.Flag("--json", arguments.json, "Print the PutTimetableResponse as JSON");
  command.Examples({
      "meetpass load examples/fse-line-1.json",
      "meetpass load tomorrow.json --replace",
  });
}

}  // namespace meetpass::client
