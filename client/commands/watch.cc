#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "client/arguments/server_options.h"
#include "client/commands/commands.h"
#include "client/connection/connection.h"
#include "client/connection/server_error.h"
#include "client/terminal/output.h"
#include "client/views/watch_view.h"
#include "solver/messages/words.h"

namespace meetpass::client {
namespace {

constexpr std::chrono::milliseconds kFirstPause(100);
constexpr std::chrono::milliseconds kLongestPause(2000);

struct Arguments {
  bool all = false;
  std::optional<std::string> heartbeat;
  ServerOptions server;
  bool json = false;
};

// Prints one territory's schedules, over as many connections as it takes.
class Watcher {
 public:
  explicit Watcher(const Arguments& arguments)
      : address_(arguments.server.address()),
        json_(arguments.json),
        options_{.all = arguments.all, .server = arguments.server.words()} {
    request_.set_territory(arguments.server.territory());
    if (arguments.heartbeat) {
      *request_.mutable_heartbeat() = messages::ParseDuration("--heartbeat", *arguments.heartbeat);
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

void Watch(const Arguments& arguments) { Watcher(arguments).Run(); }

}  // namespace

void AddWatch(Command& program) {
  Command command = program.Subcommand("watch", "Follow the schedule as it changes, until Ctrl-C");
  Arguments& arguments = command.Runs(Watch);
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
