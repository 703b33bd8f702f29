#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "client/cli/arguments/server_options.h"
#include "client/cli/arguments/values.h"
#include "client/cli/commands/commands.h"
#include "client/connection/connection.h"
#include "client/connection/history.h"
#include "client/connection/server_error.h"
#include "client/reports/schedule_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"
#include "proto/text/settings_words.h"

namespace meetpass::client {
namespace {

struct ShowArguments {
  std::vector<std::string> trains;
  std::optional<std::string> revision;
  bool all = false;
  ServerOptions server;
  bool json = false;
};

void Show(const ShowArguments& arguments) {
  v1::GetScheduleRequest request;
  request.set_territory(arguments.server.territory());
  for (const std::string& train : arguments.trains) {
    text::CheckId("train", train);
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

constexpr std::chrono::milliseconds kFirstPause(100);
constexpr std::chrono::milliseconds kLongestPause(2000);

struct WatchArguments {
  bool all = false;
  std::optional<std::string> heartbeat;
  ServerOptions server;
  bool json = false;
};

// Prints one territory's schedules, over as many connections as it takes.
class Watcher {
 public:
  explicit Watcher(const WatchArguments& arguments)
      : address_(arguments.server.address()),
        json_(arguments.json),
        options_{.all = arguments.all, .server = arguments.server.words()} {
    request_.set_territory(arguments.server.territory());
    if (arguments.heartbeat) {
      *request_.mutable_heartbeat() = text::ParseDuration("--heartbeat", *arguments.heartbeat);
    }
  }

  [[noreturn]] void Run() {
    while (true) {
      try {
        Subscribe();
      } catch (const DayReplaced&) {
        // The next subscription starts with the new day's snapshot.
      } catch (const ServerError& error) {
        if (!has_printed_) throw;
        // The territory was there, so a refusal now is not the user's mistake.
        if (!error.is_outage()) throw ServerError(ServerError::Kind::kFailed, error.what());
        if (!is_cut_off_) PrintNote(fmt::format("{}; reconnecting", error.what()));
        is_cut_off_ = true;
      }
      std::this_thread::sleep_for(pause_);
      pause_ = std::min(2 * pause_, kLongestPause);
    }
  }

 private:
  [[noreturn]] void Subscribe() {
    Connection connection(address_);
    if (is_cut_off_)
      PrintNote(fmt::format("reconnected after revision {}", request_.after_revision()));
    is_cut_off_ = false;
    connection.Watch(request_, [&](const v1::WatchScheduleResponse& message) {
      Show(connection, message);
      // The name keeps the subscription valid when the server gains a second territory.
      request_.set_territory(message.schedule().territory());
      request_.set_after_revision(message.schedule().revision());
      has_printed_ = true;
      pause_ = kFirstPause;
    });
  }

  void Show(Connection& connection, const v1::WatchScheduleResponse& message) {
    if (json_) {
      PrintJson(message);
      return;
    }
    const v1::Schedule& schedule = message.schedule();
    if (message.snapshot())
      view_.emplace(connection.FetchTimetable(schedule.territory()), options_);
    const std::string text =
        message.snapshot() ? view_.value().Start(schedule) : view_.value().Follow(schedule);
    if (!text.empty()) Print((has_printed_ ? "\n" : "") + text);
  }

  const Address address_;
  const bool json_;
  const ViewOptions options_;
  v1::WatchScheduleRequest request_;
  std::optional<WatchView> view_;
  bool has_printed_ = false;
  bool is_cut_off_ = false;
  std::chrono::milliseconds pause_ = kFirstPause;
};

void Watch(const WatchArguments& arguments) { Watcher(arguments).Run(); }

}  // namespace

void AddShow(Command& program) {
  Command command = program.Subcommand("show", "Show the current schedule, or some trains in full");
  ShowArguments& arguments = command.Runs(Show);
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

void AddWatch(Command& program) {
  Command command = program.Subcommand("watch", "Follow the schedule as it changes, until Ctrl-C");
  WatchArguments& arguments = command.Runs(Watch);
  command.Flag("--all", arguments.all, kAllHelp);
  command.Option("--heartbeat", "DURATION", arguments.heartbeat,
                 "Take the server for lost after three times this much silence (5s)");
  arguments.server.AddWithTerritoryTo(command);
  command.Flag("--json", arguments.json, "Print each WatchScheduleResponse as a line of JSON");
  command.Examples({
      "meetpass watch",
      "meetpass watch --territory fse-line-1 --json",
  });
}

}  // namespace meetpass::client
