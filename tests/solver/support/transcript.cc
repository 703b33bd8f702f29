#include "tests/solver/support/transcript.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <memory>
#include <string_view>
#include <variant>

#include "solver/rail/clock_time.h"
#include "solver/rail/routes.h"

namespace meetpass::test {
namespace {

std::string Clock(std::optional<rail::Seconds> time) {
  return time ? rail::FormatClockTime(*time) : "none";
}

std::string Span(std::optional<rail::Seconds> span) {
  return span ? rail::FormatDuration(*span) : "none";
}

std::string Length(rail::Seconds length) {
  return length % rail::kMinute == 0 ? fmt::format("{}", length / rail::kMinute)
                                     : fmt::format("{}s", length);
}

std::string Start(rail::Seconds time) {
  std::string text = Clock(time);
  if (text.starts_with('0')) text.erase(0, 1);
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  return text;
}

std::string Place(const rail::Segment& segment, rail::TrackIndex track) {
  if (segment.tracks.size() == 1 || track == rail::kAnyTrack) return segment.id;
  return fmt::format("{}/{}", segment.id, track + 1);
}

std::string Timetabled(const rail::Timetable& timetable, const rail::Train& train) {
  std::string text = train.weight == 1 ? train.id : fmt::format("{}*{}", train.id, train.weight);
  text += fmt::format(" {}", Start(train.movements.front().start));
  for (const rail::Movement& movement : train.movements) {
    const rail::Segment& segment = timetable.segments[movement.segment];
    text += fmt::format(" {}{}", movement.reversed ? "~" : "", Place(segment, movement.track));
    if (movement.allowed != rail::kAllTracks) {
      text += '|';
      for (std::size_t track = 0; track < segment.tracks.size(); ++track) {
        if ((movement.allowed >> track & 1U) != 0) text += std::to_string(track + 1);
      }
    }
    text += fmt::format(" {}", Length(movement.length()));
    if (movement.slack > 0) text += fmt::format("-{}", Length(movement.slack));
  }
  return text;
}

std::string Railway(const rail::Timetable& timetable) {
  std::string text = fmt::format("{}:", timetable.territory);
  for (const rail::Segment& segment : timetable.segments) {
    text += fmt::format(" {}:", segment.id);
    for (const rail::Track& track : segment.tracks) {
      text += std::string_view("-eo")[static_cast<std::size_t>(track.direction)];
    }
    if (const auto safety = segment.safety) {
      text += fmt::format("@{},{}", Length(safety->meeting), Length(safety->following));
    }
  }
  text += fmt::format(", meeting {}, following {}\n", Span(timetable.safety.meeting),
                      Span(timetable.safety.following));
  for (const rail::Train& train : timetable.trains) {
    text += fmt::format("  {}\n", Timetabled(timetable, train));
  }
  for (const rail::Turnaround& turn : timetable.turnarounds) {
    text += fmt::format("turnaround: {} {} {}\n", timetable.trains[turn.from].id,
                        timetable.trains[turn.to].id, Length(turn.least));
  }
  for (const rail::PassengerConnection& link : timetable.connections) {
    text += fmt::format("connection: {} {} {} {} {}\n", timetable.trains[link.from.train].id,
                        timetable.trains[link.to.train].id, timetable.SegmentOf(link.to).id,
                        Length(link.transfer), Length(link.longest_wait));
  }
  for (const rail::Junction& junction : timetable.junctions) {
    text += "junction: " + junction.id;
    for (const auto [segment, track] : junction.tracks)
      text += fmt::format(" {}", Place(timetable.segments[segment], track));
    text += '\n';
  }
  for (const rail::Train& train : timetable.trains) {
    for (rail::Route route = 1; route <= std::ssize(train.diversions); ++route) {
      text +=
          fmt::format("diversion, at a cost of {}: {}\n", Length(train.diversions[route - 1].cost),
                      Timetabled(timetable, rail::OnRoute(train, route)));
    }
  }
  return text;
}

struct EventWords {
  const rail::Timetable& timetable;

  std::string Name(Visit visit, rail::TrackIndex track = rail::kAnyTrack) const {
    const rail::Train& train = timetable.trains[visit.train];
    int passes = 0;
    for (int i = 0; i < visit.movement; ++i)
      passes += train.MovementAt(i).segment == timetable.MovementOf(visit).segment ? 1 : 0;
    return fmt::format("{} in {}{}", train.id, Place(timetable.SegmentOf(visit), track),
                       passes > 0 ? fmt::format("#{}", passes + 1) : "");
  }

  std::string operator()(const rail::Disturbance& kind) const {
    return fmt::format("delay {} by {}, until {}", Name({kind.train, kind.movement}),
                       Span(kind.duration), Clock(kind.until));
  }
  std::string operator()(const rail::Position& kind) const {
    return (kind.left ? "left " : "entered ") + Name(kind.visit, kind.track);
  }
  std::string operator()(const rail::Closure& kind) const {
    return fmt::format("close {} from {} to {}",
                       Place(timetable.segments[kind.segment], kind.track), Clock(kind.from),
                       Clock(kind.until));
  }
  std::string operator()(const rail::SpeedRestriction& kind) const {
    return fmt::format("slow {} from {} to {}, extra {}, least {}",
                       timetable.segments[kind.segment].id, Clock(kind.from), Clock(kind.until),
                       Span(kind.extra), Span(kind.least));
  }
  std::string operator()(const rail::Cancellation& kind) const {
    return fmt::format("cancel {} after {} movements", timetable.trains[kind.train].id,
                       kind.movements);
  }
  std::string operator()(const rail::ExtraTrain& kind) const {
    return "extra " + Timetabled(timetable, kind.train);
  }
  std::string operator()(const rail::Withdrawal& /*kind*/) const { return "withdraw"; }
  std::string operator()(const rail::Hold& kind) const {
    return fmt::format("detain {} until {}", Name(kind.visit), Clock(kind.until));
  }
  std::string operator()(const rail::OrderPin& kind) const {
    return fmt::format("pin {} before {}", Name(kind.first), Name(kind.second));
  }
  std::string operator()(const rail::MeetPin& kind) const {
    return fmt::format("pin {} to meet {}", Name(kind.one), Name(kind.other));
  }
  std::string operator()(const rail::TrackPin& kind) const {
    return "pin " + Name(kind.visit, kind.track);
  }
};

std::string SettingsWords(const rail::Settings& settings) {
  constexpr std::array kObjectives = {"total delay", "final delay", "delayed trains",
                                      "delayed movements"};
  return fmt::format(
      "{}, horizon {}, max_delay {}, window {}, gain {}, buffer {}, threshold {}, grace {}",
      kObjectives[static_cast<std::size_t>(settings.objective)], Span(settings.horizon),
      Span(settings.max_delay), Span(settings.commitment_window), Span(settings.minimum_gain),
      Span(settings.buffer), Span(settings.cancel_threshold), Span(settings.report_grace));
}

// The timetable once the first `count` events are known.
std::shared_ptr<const rail::Timetable> TimetableAfter(Day day, std::size_t count) {
  day.events.resize(count);
  return Standing(day).timetable;
}

}  // namespace

std::string Transcribe(const rail::Timetable& timetable, rail::TrainIndex train,
                       const rail::ScheduledTrain& run) {
  if (run.times.empty()) return "cancelled";
  std::string text = Start(run.times.front());
  for (int i = 0; i < std::ssize(run.tracks); ++i) {
    text += fmt::format(" {} {}", Place(timetable.SegmentOf({train, i}), run.tracks[i]),
                        Length(run.times[i + 1] - run.times[i]));
  }
  return run.stranded ? text + " stranded" : text;
}

std::string Transcribe(const rail::Timetable& timetable, const Runs& runs) {
  std::string text;
  for (rail::TrainIndex train = 0; train < std::ssize(runs); ++train) {
    text += fmt::format("  {} {}\n", timetable.trains[train].id,
                        Transcribe(timetable, train, runs[train]));
  }
  return text;
}

std::string Transcribe(const rail::Timetable& timetable, const rail::Event& event) {
  std::string text = std::visit(EventWords{timetable}, event.kind);
  if (event.time) text += ", at " + Clock(event.time);
  if (!event.replaces.empty()) text += ", replacing " + event.replaces;
  return fmt::format("{}: {}\n", event.id.empty() ? "event" : event.id, text);
}

std::string Transcribe(const rail::Schedule& schedule) {
  std::string text = Transcribe(*schedule.timetable, RunsOf(schedule));
  for (const rail::Alert& alert : schedule.alerts) text += fmt::format("alert: {}\n", alert.text);
  for (const std::string& warning : schedule.summary.warnings) {
    text += fmt::format("warning: {}\n", warning);
  }
  return text;
}

std::string Transcribe(const Day& day) {
  std::string text = Railway(*day.timetable);
  for (std::size_t i = 0; i < day.events.size(); ++i) {
    text += Transcribe(*TimetableAfter(day, i), day.events[i]);
  }
  text += fmt::format("now {}, wall {}, {}\n", Clock(Standing(day).now), Clock(day.wall),
                      SettingsWords(day.settings));
  if (!day.published) return text;
  return text + fmt::format("published after {} events, at {}:\n{}", day.published_events,
                            Clock(day.published_now),
                            Transcribe(*TimetableAfter(day, day.published_events), *day.published));
}

}  // namespace meetpass::test
