#include "tests/support/transcript.h"

#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <iterator>
#include <string_view>
#include <variant>

#include "solver/rail/clock_time.h"

namespace meetpass::test {
namespace {

std::string Clock(std::optional<rail::Seconds> time) {
  return time ? rail::FormatClockTime(*time) : "none";
}

std::string Span(std::optional<rail::Seconds> span) {
  return span ? rail::FormatDuration(*span) : "none";
}

}  // namespace

std::string Transcribe(const rail::Timetable& timetable, rail::TrainIndex train,
                       const rail::ScheduledTrain& run) {
  std::string text = Clock(run.times.front());
  if (text.starts_with('0')) text.erase(0, 1);
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  for (std::size_t i = 0; i < run.tracks.size(); ++i) {
    const auto& segment = timetable.segments[timetable.trains[train].movements[i].segment];
    text += fmt::format(" {}", segment.id);
    if (segment.tracks.size() > 1 && run.tracks[i] != rail::kAnyTrack) {
      text += fmt::format("/{}", run.tracks[i] + 1);
    }
    const rail::Seconds length = run.times[i + 1] - run.times[i];
    text += length % rail::kMinute == 0 ? fmt::format(" {}", length / rail::kMinute)
                                        : fmt::format(" {}s", length);
  }
  return text;
}

std::string Transcribe(const rail::Timetable& timetable, const Runs& runs) {
  std::string text;
  for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
    text += fmt::format("  {} {}\n", timetable.trains[train].id,
                        Transcribe(timetable, train, runs[train]));
  }
  return text;
}

std::string Transcribe(const Day& day) {
  const rail::Timetable& timetable = *day.timetable;
  std::string text = fmt::format("{}:", timetable.territory);
  for (const rail::Segment& segment : timetable.segments) {
    text += fmt::format(" {}:", segment.id);
    for (const rail::Track& track : segment.tracks) {
      text += std::string_view("-eo")[static_cast<std::size_t>(track.direction)];
    }
  }
  text += fmt::format(", meeting {}, following {}\n{}", Span(timetable.safety.meeting),
                      Span(timetable.safety.following), Transcribe(timetable, RunsOf(timetable)));
  for (const rail::Event& event : day.events) {
    const auto& disturbance = std::get<rail::Disturbance>(event.kind);
    const rail::Train& train = timetable.trains[disturbance.train];
    text += fmt::format("event: train {} in {}, duration {}, until {}, time {}\n", train.id,
                        timetable.segments[train.movements[disturbance.movement].segment].id,
                        Span(disturbance.duration), Clock(disturbance.until), Clock(event.time));
  }
  constexpr std::array kObjectives = {"total delay", "final delay", "delayed trains",
                                      "delayed movements"};
  text += fmt::format("now {}, {}, horizon {}, max_delay {}\n", Clock(Now(day)),
                      kObjectives[static_cast<std::size_t>(day.settings.objective)],
                      Span(day.settings.horizon), Span(day.settings.max_delay));
  if (day.published) text += fmt::format("published:\n{}", Transcribe(timetable, *day.published));
  return text;
}

}  // namespace meetpass::test
