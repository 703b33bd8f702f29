#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/terminal/output.h"
#include "client/views/schedule_view.h"
#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

struct Arguments {
  std::vector<std::string> trains;
  ServerOptions server;
  bool json = false;
};

void Show(const Arguments& arguments) {
  v1::GetScheduleRequest request;
  request.set_territory(arguments.server.territory());
  for (const std::string& train : arguments.trains) {
    messages::CheckId("train", train);
    request.add_trains(train);
  }
  Connection connection(arguments.server.address());
  const v1::GetScheduleResponse response = connection.Call(request);
  const v1::Schedule& schedule = response.schedule();
  if (arguments.json) {
    PrintJson(schedule);
    return;
  }
  const rail::Timetable timetable = connection.FetchTimetable(schedule.territory());
  Print(arguments.trains.empty() ? FormatSchedule(timetable, schedule)
                                 : FormatTrains(timetable, schedule));
}

}  // namespace

void AddShow(Command& program) {
  Command command = program.Subcommand("show", "Show the current schedule, or some trains in full");
  Arguments& arguments = command.Runs(Show);
  command.Positionals("TRAIN", arguments.trains, "Print just these trains, with every movement");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the Schedule as JSON");
  command.Examples({
      "meetpass show",
      "meetpass show 110 107",
      "meetpass show --territory fse-line-1 --json",
  });
}

}  // namespace meetpass::client
