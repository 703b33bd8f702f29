#include "client/cli/arguments/server_options.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/connection/connection.h"
#include "client/reports/schedule_view.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"

namespace meetpass::client {
namespace {

struct SettingsArguments {
  text::SettingsWords settings;
  bool no_wait = false;
  ServerOptions server;
  bool json = false;
};

void PrintSettings(const v1::Settings& settings, bool json) {
  if (json) {
    PrintJson(settings);
    return;
  }
  const auto limit = [](const google::protobuf::Duration& duration) {
    return duration.seconds() == 0 ? "none" : FormatDuration(duration);
  };
  Print(FormatTable({
      {"objective", text::Name(settings.objective())},
      {"method", text::Name(settings.method())},
      {"time-limit", FormatDuration(settings.time_limit())},
      {"horizon", limit(settings.horizon())},
      {"max-delay", limit(settings.max_delay())},
      {"commitment-window", limit(settings.commitment_window())},
      {"minimum-gain", limit(settings.minimum_gain())},
      {"buffer", limit(settings.buffer())},
      {"buffer-allowance", std::to_string(settings.buffer_allowance()) + '%'},
      {"cancel-threshold", limit(settings.cancel_threshold())},
      {"report-grace", FormatDuration(settings.report_grace())},
  }));
}

void ShowOrChangeSettings(const SettingsArguments& arguments) {
  v1::UpdateSettingsRequest update;
  update.set_territory(arguments.server.territory());
  *update.mutable_settings() = text::ParseSettings(arguments.settings);
  update.set_wait(!arguments.no_wait);
  Connection connection(arguments.server.address());

  if (update.settings().ByteSizeLong() == 0) {
    v1::GetSettingsRequest request;
    request.set_territory(update.territory());
    PrintSettings(connection.Call(request).settings(), arguments.json);
    return;
  }
  const v1::UpdateSettingsResponse response = connection.Call(update);
  PrintSettings(response.settings(), arguments.json);
  if (arguments.json || arguments.no_wait) return;
  const v1::Schedule& schedule = response.schedule();
  Print('\n' + FormatSchedule(connection.FetchTimetable(schedule.territory()), schedule,
                              {.server = arguments.server.words()}));
}

}  // namespace

void AddSettings(Command& program) {
  Command command = program.Subcommand("settings", "Show or change how a territory is rescheduled");
  SettingsArguments& arguments = command.Runs(ShowOrChangeSettings);
  AddSettingsOptions(command, arguments.settings);
  command.Flag("--no-wait", arguments.no_wait,
               "Return once a change is accepted, with no schedule");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print the Settings as JSON");
  command.Examples({
      "meetpass settings",
      "meetpass settings --objective delayed-trains --max-delay 2h",
      "meetpass settings --commitment-window 10m --minimum-gain 5m",
      "meetpass settings --max-delay none",
  });
}

}  // namespace meetpass::client
