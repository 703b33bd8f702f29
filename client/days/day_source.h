#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "client/arguments/command.h"
#include "client/arguments/server_options.h"
#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/messages/words.h"
#include "solver/rail/situation.h"

namespace meetpass::client {

struct ScheduledDay {
  v1::Timetable timetable;
  rail::Situation situation;  // With the events that the schedule takes into account.
  v1::Schedule schedule;
};

// The arguments of a command that makes a file of a schedule: files to solve, or else a server to
// ask, and where to write.
class DaySource {
 public:
  // `placeholder` stands for the output in the help.
  void AddTo(Command& command, const std::string& placeholder);

  // Throws rail::InputError, for an output that cannot be written too, or ServerError.
  ScheduledDay Get() const;
  void Write(std::string_view text) const;

 private:
  ScheduledDay Solve() const;
  ScheduledDay Fetch() const;

  std::optional<std::string> timetable_;
  std::optional<std::string> events_;
  messages::SettingsWords settings_;
  std::optional<std::string> threads_;
  ServerOptions server_;
  std::optional<std::string> revision_;
  std::optional<std::string> output_;
};

}  // namespace meetpass::client
