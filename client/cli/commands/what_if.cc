#include "solver/what_if.h"

#include "client/cli/arguments/event_grammar.h"
#include "client/cli/arguments/server_options.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/connection/history.h"
#include "client/connection/server_error.h"
#include "client/reports/terminal.h"
#include "client/reports/what_if_view.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

// What instructions give as their cause, where that is the event on the command line.
constexpr std::string_view kEventId = "(what-if)";

struct WhatIfArguments {
  std::shared_ptr<EventForm> form;  // Of the kind of event that is named, if one is.
  std::optional<std::string> events;
  text::SettingsWords settings;
  std::optional<std::string> alternatives;
  bool all = false;
  ServerOptions server;
  bool json = false;
};

v1::WhatIfRequest ReadRequest(const WhatIfArguments& arguments) {
  v1::WhatIfRequest request;
  request.set_territory(arguments.server.territory());
  *request.mutable_settings() = text::ParseSettings(arguments.settings);
  if (arguments.alternatives) {
    request.set_alternatives(static_cast<std::uint32_t>(
        ParseNumber("--alternatives", *arguments.alternatives, 1, kMaxAlternatives)));
  }
  if (!arguments.form && !arguments.events && !arguments.alternatives &&
      request.settings().ByteSizeLong() == 0) {
    throw rail::InputError(
        "say what to try: an event, --events, a setting or --alternatives; see `meetpass what-if "
        "--help`");
  }
  if (arguments.events) {
    for (v1::Event& event : ReadEventMessages(*arguments.events)) {
      *request.add_events() = std::move(event);
    }
  }
  if (arguments.form) {
    v1::Event& event = *request.add_events();
    event = arguments.form->Read([&] {
      Connection connection(arguments.server.address());
      return FetchTimetableOfDay(connection, request.territory(), kCurrentDay);
    });
    event.set_id(std::string(kEventId));
  }
  return request;
}

void WhatIf(const WhatIfArguments& arguments) {
  const v1::WhatIfRequest request = ReadRequest(arguments);
  Connection connection(arguments.server.address());
  v1::WhatIfResponse response;
  try {
    response = connection.Call(request);
  } catch (const ServerError& error) {
    if (arguments.events) throw;
    throw ServerError(error.kind(), InCommandWords(error.what(), kEventId));
  }
  if (arguments.json) {
    PrintJson(response);
    return;
  }
  Print(FormatWhatIf(connection.FetchTimetable(response.current().territory()), request, response,
                     {.source = ViewOptions::Source::kNotCurrent,
                      .all = arguments.all,
                      .server = arguments.server.words()}));
}

// These may stand before the event's words or after them.
void AddOptions(Command& command, WhatIfArguments& arguments) {
  command.Option("--events", "FILE", arguments.events,
                 "Try these events: a JSON array or JSON Lines, or - for standard input");
  command.Option("--alternatives", "N", arguments.alternatives,
                 "Also look for up to 5 other schedules");
  AddSettingsOptions(command, arguments.settings);
  command.Flag("--all", arguments.all, kAllHelp);
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the WhatIfResponse as JSON");
}

}  // namespace

void AddWhatIf(Command& program) {
  Command command =
      program.Subcommand("what-if", "Try an event, an override or a setting, and change nothing");
  WhatIfArguments& arguments = command.Runs(WhatIf);
  AddOptions(command, arguments);
  const EventUse use = [&arguments](const std::shared_ptr<EventForm>& form) {
    AddOptions(form->command(), arguments);
    form->command().SetAction([&arguments, form] { arguments.form = form; });
  };
  AddReportKinds(command, use);
  AddOverrideKinds(command, use);
  command.MakeSubcommandOptional();
  command.Examples({
      "meetpass what-if delay 110 b11 30m",
      "meetpass what-if pin meet 110 109 Conversano",
      "meetpass what-if --events works.jsonl --objective delayed-trains",
      "meetpass what-if --alternatives 3",
  });
}

}  // namespace meetpass::client
