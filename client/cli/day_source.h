#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/arguments/command.h"
#include "client/cli/arguments/server_options.h"
#include "client/cli/files/input_files.h"
#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "proto/text/settings_words.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"
#include "solver/rescheduler.h"

// A day that is read from files and solved once, with no server. Faults throw rail::InputError.
namespace meetpass::client {

struct FiledDay {
  rail::Settings settings;
  TimetableFile file;
  rail::Situation situation;  // As all the events leave it.
  std::vector<FiledEvent> events;
};

FiledDay ReadDay(const std::string& timetable, const std::optional<std::string>& events,
                 const text::SettingsWords& settings);

void ApplyEvents(const FiledDay& day, Rescheduler& rescheduler);

// Shows progress on a terminal, and takes the best schedule so far on Ctrl-C. Zero threads are one
// for each core.
rail::Schedule SolveDay(const FiledDay& day, int threads);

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
  text::SettingsWords settings_;
  std::optional<std::string> threads_;
  ServerOptions server_;
  std::optional<std::string> revision_;
  std::optional<std::string> output_;
};

}  // namespace meetpass::client
