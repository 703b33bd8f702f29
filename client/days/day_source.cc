#include "client/days/day_source.h"

#include <memory>
#include <utility>

#include "client/arguments/numbers.h"
#include "client/arguments/settings_options.h"
#include "client/connection/history.h"
#include "client/days/filed_day.h"
#include "client/files/output_file.h"
#include "client/terminal/output.h"
#include "solver/messages/event.h"
#include "solver/messages/schedule.h"
#include "solver/messages/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {

void DaySource::AddTo(Command& command, const std::string& placeholder) {
  command.OptionalPositional("TIMETABLE", timetable_,
                             "A JSON file to solve, or - for standard input; else the server's");
  command.Option("-o,--output", placeholder, output_, "Standard output by default");
  server_.AddWithTerritoryTo(command);
  command.Option("--revision", "N", revision_, "An earlier schedule of the server's, of any day");
  command.Option("--events", "FILE", events_, "With TIMETABLE: a JSON array or JSON Lines");
  AddSettingsOptions(command, settings_);
  AddThreadsOption(command, threads_);
}

ScheduledDay DaySource::Get() const {
  if (!IsStandardOutput(output_)) {
    CheckNotOverwritten("--output", output_, timetable_);
    CheckNotOverwritten("--output", output_, events_);
    for (const std::string& file : server_.files()) CheckNotOverwritten("--output", output_, file);
    const OutputFile can_be_written(*output_);
  }
  return timetable_ ? Solve() : Fetch();
}

void DaySource::Write(std::string_view text) const {
  if (IsStandardOutput(output_)) {
    Print(text);
  } else {
    OutputFile(*output_).Write(text);
  }
}

ScheduledDay DaySource::Solve() const {
  if (revision_ || !server_.words().empty()) {
    throw rail::InputError(
        "--server, --territory and --revision name a server's schedule; leave them out with any "
        "token or certificate, or else the timetable file");
  }
  const int threads = ParseThreads(threads_);
  FiledDay day = ReadDay(*timetable_, events_, settings_);
  v1::Schedule schedule = messages::ToMessage(SolveDay(day, threads));
  return {std::move(day.file.message), std::move(day.situation), std::move(schedule)};
}

ScheduledDay DaySource::Fetch() const {
  if (events_ || threads_ || messages::ParseSettings(settings_).ByteSizeLong() > 0) {
    throw rail::InputError(
        "--events and the settings are for solving a file; name the timetable too, or leave them "
        "out for the server's schedule");
  }
  v1::GetScheduleRequest request;
  request.set_territory(server_.territory());
  if (revision_) request.set_revision(ParseRevision(*revision_));
  Connection connection(server_.address());
  v1::Schedule schedule = std::move(*connection.Call(request).mutable_schedule());
  RecordedDay day = FetchDay(connection, schedule.territory(), FetchDayOf(connection, schedule));
  rail::Situation situation(
      std::make_shared<const rail::Timetable>(messages::ToTimetable(day.timetable)));
  for (const v1::LoggedEvent& logged : day.events) {
    if (logged.sequence() > schedule.event_sequence()) break;
    situation.Apply(messages::ToEvent(logged.event(), *situation.timetable()));
  }
  return {std::move(day.timetable), std::move(situation), std::move(schedule)};
}

}  // namespace meetpass::client
