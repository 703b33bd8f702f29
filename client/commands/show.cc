#include "client/arguments/numbers.h"
#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/history.h"
#include "client/terminal/output.h"
#include "client/views/schedule_view.h"
#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

struct Arguments {
  std::vector<std::string> trains;
  std::optional<std::string> revision;
  bool all = false;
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
  if (arguments.revision) request.set_revision(ParseRevision(*arguments.revision));
  Connection connection(arguments.server.address());
  const v1::GetScheduleResponse response = connection.Call(request);
  const v1::Schedule& schedule = response.schedule();
  if (arguments.json) {
    PrintJson(schedule);
    return;
  }
  using enum ViewOptions::Source;
  const ViewOptions options{.source = arguments.revision ? kNotCurrent : kServer,
                            .all = arguments.all,
                            .server = arguments.server.words()};
  const rail::Timetable timetable = arguments.revision
                                        ? FetchTimetableOf(connection, schedule)
                                        : connection.FetchTimetable(schedule.territory());
  Print(arguments.trains.empty() ? FormatSchedule(timetable, schedule, options)
                                 : FormatTrains(timetable, schedule));
}

}  // namespace

void AddShow(Command& program) {
  Command command = program.Subcommand("show", "Show the current schedule, or some trains in full");
  Arguments& arguments = command.Runs(Show);
  command.Positionals("TRAIN", arguments.trains, "Print just these trains, with every movement");
  command.Option("--revision", "N", arguments.revision, "An earlier schedule, of any day");
  command.Flag("--all", arguments.all, kAllHelp);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the Schedule as JSON");
  command.Examples({
      "meetpass show",
      "meetpass show 110 107",
      "meetpass show --revision 12 --all",
      "meetpass show --territory fse-line-1 --json",
  });
}

}  // namespace meetpass::client
