#include "client/cli/day_source.h"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <memory>
#include <utility>

#include "client/cli/arguments/values.h"
#include "client/cli/files/output_file.h"
#include "client/cli/interrupt.h"
#include "client/connection/history.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/translation/event.h"
#include "proto/translation/schedule.h"
#include "proto/translation/settings.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

// Only a published train is presumed to have run. So one that is due before the last event is
// fitted in as soon as it is reported, as the server would do, lest it start only when the events
// end.
void FitInIfDue(const rail::Train& extra, const FiledDay& day, Rescheduler& rescheduler) {
  const std::optional<rail::Seconds> now = day.situation.now();
  if (now <= extra.movements.front().start || rescheduler.situation().now() == now) return;
  rescheduler.Configure(
      {.time_limit = day.settings.time_limit, .method = rail::Method::kKeepOrder});
  rescheduler.Solve({.threads = 1});
  rescheduler.Configure(day.settings);
}

void PrintProgress(const rail::Schedule& schedule) {
  PrintNote(fmt::format("so far: {} (Ctrl-C takes the best so far)",
                        FormatFigures(translation::ToMessage(schedule.summary))));
}

}  // namespace

FiledDay ReadDay(const std::string& timetable, const std::optional<std::string>& events,
                 const text::SettingsWords& settings) {
  if (timetable == "-" && events == "-") {
    throw rail::InputError("the timetable and the events cannot both come from standard input");
  }
  const rail::Settings merged = translation::MergeSettings({}, text::ParseSettings(settings));
  TimetableFile file = ReadTimetableFile(timetable);
  rail::Situation situation(file.timetable);
  std::vector<FiledEvent> filed;
  if (events) filed = ReadEventsFile(*events, situation);
  return {merged, std::move(file), std::move(situation), std::move(filed)};
}

void ApplyEvents(const FiledDay& day, Rescheduler& rescheduler) {
  for (const auto& [event, place] : day.events) {
    try {
      if (event.is_override()) rescheduler.Vet(event);
    } catch (const rail::InputError& error) {
      throw rail::InputError(fmt::format("{}: {}", place, error.what()), error.kind());
    }
    rescheduler.Apply(event);
    if (const auto* extra = event.as<rail::ExtraTrain>())
      FitInIfDue(extra->train, day, rescheduler);
  }
}

rail::Schedule SolveDay(const FiledDay& day, int threads) {
  const Interrupt interrupt;
  SolveOptions options;
  options.threads = threads;
  options.stop = interrupt.token();
  if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = PrintProgress;
    options.first_progress = options.progress_interval;
  }

  const auto began = std::chrono::steady_clock::now();
  Rescheduler rescheduler(day.file.timetable, day.settings);
  ApplyEvents(day, rescheduler);
  rail::Schedule schedule = rescheduler.Solve(options);
  schedule.summary.solve_time = std::chrono::steady_clock::now() - began;

  if (options.stop.stop_requested()) PrintNote("interrupted: this is the best schedule so far");
  return schedule;
}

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
  v1::Schedule schedule = translation::ToMessage(SolveDay(day, threads));
  return {std::move(day.file.message), std::move(day.situation), std::move(schedule)};
}

ScheduledDay DaySource::Fetch() const {
  if (events_ || threads_ || text::ParseSettings(settings_).ByteSizeLong() > 0) {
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
      std::make_shared<const rail::Timetable>(translation::ToTimetable(day.timetable)));
  for (const v1::LoggedEvent& logged : day.events) {
    if (logged.sequence() > schedule.event_sequence()) break;
    situation.Apply(translation::ToEvent(logged.event(), *situation.timetable()));
  }
  return {std::move(day.timetable), std::move(situation), std::move(schedule)};
}

}  // namespace meetpass::client
