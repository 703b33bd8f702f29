#include "client/days/filed_day.h"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <utility>

#include "client/terminal/interrupt.h"
#include "client/terminal/output.h"
#include "client/views/summary_view.h"
#include "solver/messages/schedule.h"
#include "solver/messages/settings.h"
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
                        FormatFigures(messages::ToMessage(schedule.summary))));
}

}  // namespace

FiledDay ReadDay(const std::string& timetable, const std::optional<std::string>& events,
                 const messages::SettingsWords& settings) {
  if (timetable == "-" && events == "-") {
    throw rail::InputError("the timetable and the events cannot both come from standard input");
  }
  const rail::Settings merged = messages::MergeSettings({}, messages::ParseSettings(settings));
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

}  // namespace meetpass::client
