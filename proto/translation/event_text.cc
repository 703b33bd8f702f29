// Events as text.

#include <fmt/format.h>

#include <variant>

#include "proto/translation/event.h"
#include "proto/translation/lookup.h"

namespace meetpass::translation {
namespace {

using rail::FormatClockTime;
using rail::FormatDuration;

struct TextWriter {
  std::string operator()(const rail::Disturbance& kind) const {
    const rail::Visit visit{.train = kind.train, .movement = kind.movement};
    return kind.until > 0 ? fmt::format("{} cannot leave {} until {}", Train(visit), Place(visit),
                                        FormatClockTime(kind.until))
                          : fmt::format("{} needs {} longer in {}", Train(visit),
                                        FormatDuration(kind.duration), Place(visit));
  }

  std::string operator()(const rail::Position& kind) const {
    const auto& tracks = timetable.SegmentOf(kind.visit).tracks;
    return fmt::format(
        "{} {} {}{} at {}", Train(kind.visit), kind.left ? "left" : "entered", Place(kind.visit),
        kind.track == rail::kAnyTrack ? "" : fmt::format(", track {},", tracks[kind.track].id),
        FormatClockTime(event.time.value_or(0)));
  }

  std::string operator()(const rail::Closure& kind) const {
    const rail::Segment& segment = timetable.segments[kind.segment];
    return fmt::format("{}{} is closed {}",
                       kind.track == rail::kAnyTrack
                           ? ""
                           : fmt::format("track {} of ", segment.tracks[kind.track].id),
                       segment.label(), Span(kind));
  }

  std::string operator()(const rail::SpeedRestriction& kind) const {
    return fmt::format("{} takes {} {}", timetable.segments[kind.segment].label(),
                       kind.least > 0 ? "at least " + FormatDuration(kind.least)
                                      : FormatDuration(kind.extra) + " longer",
                       Span(kind));
  }

  std::string operator()(const rail::Cancellation& kind) const {
    const std::string& id = timetable.trains[kind.train].id;
    if (kind.movements == 0) return id + " is cancelled";
    return fmt::format("{} is cut short at {}", id, Place({kind.train, kind.movements - 1}));
  }

  std::string operator()(const rail::ExtraTrain& kind) const {
    const rail::Movement& first = kind.train.movements.front();
    const rail::Movement& last = kind.train.movements.back();
    return fmt::format("extra train {} runs from {} at {} to {} at {}", kind.train.id,
                       timetable.segments[first.segment].label(), FormatClockTime(first.start),
                       timetable.segments[last.segment].label(), FormatClockTime(last.end));
  }

  std::string operator()(const rail::Withdrawal& /*kind*/) const {
    return fmt::format("event {} is withdrawn", event.replaces);
  }

  std::string operator()(const rail::Hold& kind) const {
    return fmt::format("hold {} at {} until {}", Train(kind.visit), Place(kind.visit),
                       FormatClockTime(kind.until));
  }

  std::string operator()(const rail::OrderPin& kind) const {
    return fmt::format("{} goes before {} in {}", Train(kind.first), Train(kind.second),
                       Place(kind.first));
  }

  std::string operator()(const rail::MeetPin& kind) const {
    return fmt::format("{} meets {} at {}", Train(kind.one), Train(kind.other), Place(kind.one));
  }

  std::string operator()(const rail::TrackPin& kind) const {
    return fmt::format("{} uses track {} of {}", Train(kind.visit),
                       timetable.SegmentOf(kind.visit).tracks[kind.track].id, Place(kind.visit));
  }

  const std::string& Train(rail::Visit visit) const { return timetable.trains[visit.train].id; }

  std::string Place(rail::Visit visit) const {
    const std::string& label = timetable.SegmentOf(visit).label();
    const std::uint32_t number = VisitNumber(timetable, visit);
    return number == 0 ? label : fmt::format("{} (visit {})", label, number);
  }

  static std::string Span(const auto& span) {
    return fmt::format("from {} until {}", FormatClockTime(span.from), FormatClockTime(span.until));
  }

  const rail::Timetable& timetable;
  const rail::Event& event;
};

}  // namespace

std::string Describe(const rail::Timetable& timetable, const rail::Event& event) {
  std::string text = std::visit(TextWriter{.timetable = timetable, .event = event}, event.kind);
  if (!event.replaces.empty() && event.as<rail::Withdrawal>() == nullptr) {
    text += fmt::format(" (revises {})", event.replaces);
  }
  return text;
}

}  // namespace meetpass::translation
