#include "proto/translation/event.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/lookup.h"
#include "proto/translation/train.h"
#include "solver/rail/input_error.h"

namespace meetpass::translation {
namespace {

using rail::FormatClockTime;
using rail::InputError;

class EventReader {
 public:
  EventReader(const v1::Event& message, const rail::Timetable& timetable)
      : message_(message), timetable_(timetable) {}

  rail::Event Read() {
    event_.id = message_.id();
    if (!message_.time().empty()) event_.time = TimeOfDay("time", message_.time());
    if (!message_.replaces().empty()) text::CheckId("replaces", message_.replaces());
    event_.replaces = message_.replaces();
    event_.kind = ReadKind();
    if (!event_.id.empty() && event_.id == event_.replaces) {
      throw InputError("it cannot take its own place; give it an id of its own");
    }
    return std::move(event_);
  }

 private:
  decltype(rail::Event::kind) ReadKind() {
    switch (message_.kind_case()) {
      case v1::Event::kDisturbance:
        return Read(message_.disturbance());
      case v1::Event::kPosition:
        return Read(message_.position());
      case v1::Event::kClosure:
        return Read(message_.closure());
      case v1::Event::kSpeedRestriction:
        return Read(message_.speed_restriction());
      case v1::Event::kCancellation:
        return Read(message_.cancellation());
      case v1::Event::kExtraTrain:
        return Read(message_.extra_train());
      case v1::Event::kWithdrawal:
        return Read(message_.withdrawal());
      case v1::Event::kHold:
        return Read(message_.hold());
      case v1::Event::kPinOrder:
        return Read(message_.pin_order());
      case v1::Event::kPinMeet:
        return Read(message_.pin_meet());
      case v1::Event::kPinTrack:
        return Read(message_.pin_track());
      case v1::Event::KIND_NOT_SET:
        break;
    }
    throw InputError(
        R"(the event does not say what happened; give it a "disturbance", "position", "closure", )"
        R"("speedRestriction", "cancellation", "extraTrain", "withdrawal", "hold", "pinOrder", )"
        R"("pinMeet" or "pinTrack")");
  }

  rail::Disturbance Read(const v1::Disturbance& message) const {
    constexpr std::string_view kItem = "disturbance";
    Require(kItem, "train", message.train());
    Require(kItem, "segment", message.segment());
    rail::Disturbance disturbance;
    if (message.has_duration()) {
      disturbance.duration = text::ToSeconds("duration", message.duration(), kMaxDisturbance);
    } else if (message.has_until()) {
      disturbance.until = TimeOfDay("until", message.until());
    } else {
      throw InputError(R"(the disturbance has no extent; give it "duration" or "until")");
    }
    const rail::Visit visit = VisitOf(kItem, message);
    disturbance.train = visit.train;
    disturbance.movement = visit.movement;
    return disturbance;
  }

  rail::Position Read(const v1::Position& message) const {
    rail::Position position{.visit = VisitOf("position", message),
                            .left = message.kind() == v1::POSITION_KIND_LEFT};
    if (!position.left && message.kind() != v1::POSITION_KIND_ENTERED) {
      throw InputError(
          R"(the position has no known "kind"; use POSITION_KIND_ENTERED or POSITION_KIND_LEFT)");
    }
    if (!event_.time) throw InputError(R"(a position needs the event's "time"; say when it was)");
    if (!message.track().empty()) {
      position.track = FindTrack(timetable_.SegmentOf(position.visit), message.track());
    }
    return position;
  }

  rail::Closure Read(const v1::Closure& message) const {
    auto closure = ReadSpan<rail::Closure>("closure", message);
    if (!message.track().empty()) {
      closure.track = FindTrack(timetable_.segments[closure.segment], message.track());
    }
    return closure;
  }

  rail::SpeedRestriction Read(const v1::SpeedRestriction& message) const {
    auto restriction = ReadSpan<rail::SpeedRestriction>("speed restriction", message);
    if (message.has_extra_time()) {
      restriction.extra = text::ToSeconds("extra time", message.extra_time(), kMaxDisturbance);
    } else if (message.has_speed_kmh()) {
      restriction.least = TimeAt(message.speed_kmh(), timetable_.segments[restriction.segment]);
    } else {
      throw InputError(R"(the speed restriction has no extent; give it "extraTime" or "speedKmh")");
    }
    return restriction;
  }

  rail::Cancellation Read(const v1::Cancellation& message) const {
    Require("cancellation", "train", message.train());
    rail::Cancellation cancellation{.train = FindTrain(timetable_, message.train())};
    if (!message.last_segment().empty()) {
      cancellation.movements =
          1 + FindMovement(timetable_, cancellation.train, message.last_segment(), message.visit());
    } else if (message.visit() != 0) {
      throw InputError(R"(the cancellation has a "visit" but no "lastSegment"; give both or none)");
    }
    return cancellation;
  }

  rail::ExtraTrain Read(const v1::Train& message) const {
    text::CheckId("the extra train's id", message.id());
    if (message.movements_size() > kMaxExtraMovements) {
      throw InputError(fmt::format("train {} has {} movements; the limit for an extra train is {}",
                                   message.id(), message.movements_size(), kMaxExtraMovements));
    }
    rail::Train train = ToTrain(message, timetable_.segments, [&](const std::string& segment) {
      return FindSegment(timetable_, segment);
    });
    TimeOfDay(fmt::format("train {}: end", train.id), message.movements().rbegin()->end());
    train.extra = true;
    return {.train = std::move(train)};
  }

  rail::Withdrawal Read(const v1::Withdrawal& message) {
    Require("withdrawal", "event", message.event());
    text::CheckId("the withdrawn event's id", message.event());
    if (!event_.replaces.empty() && event_.replaces != message.event()) {
      throw InputError(fmt::format(R"(it withdraws {} but replaces {}; leave "replaces" out)",
                                   text::Quote(message.event()), text::Quote(event_.replaces)));
    }
    event_.replaces = message.event();
    return {};
  }

  rail::Hold Read(const v1::Hold& message) const {
    return {.visit = VisitOf("hold", message), .until = TimeOfDay("until", message.until())};
  }

  rail::OrderPin Read(const v1::OrderPin& message) const {
    Require("pin", "first train", message.first());
    Require("pin", "second train", message.second());
    RequireTwo(message.first(), message.second());
    return {.first = VisitOf("pin", message.first(), message.segment(), message.first_visit()),
            .second = VisitOf("pin", message.second(), message.segment(), message.second_visit())};
  }

  rail::MeetPin Read(const v1::MeetPin& message) const {
    Require("pin", "other train", message.other_train());
    RequireTwo(message.train(), message.other_train());
    return {
        .one = VisitOf("pin", message),
        .other = VisitOf("pin", message.other_train(), message.segment(), message.other_visit())};
  }

  rail::TrackPin Read(const v1::TrackPin& message) const {
    const rail::Visit visit = VisitOf("pin", message);
    Require("pin", "track", message.track());
    return {.visit = visit,
            .track = FindUsableTrack(timetable_.SegmentOf(visit), message.track(),
                                     timetable_.trains[visit.train].DirectionIn(visit.movement),
                                     timetable_.MovementOf(visit).allowed)};
  }

  static void Require(std::string_view item, std::string_view field, std::string_view value) {
    if (value.empty()) throw InputError(fmt::format("the {} names no {}", item, field));
  }

  static void RequireTwo(std::string_view one, std::string_view other) {
    if (one == other) {
      throw InputError(
          fmt::format("the pin names train {} twice; name two trains", text::Quote(one)));
    }
  }

  static rail::Seconds TimeAt(std::uint32_t kmh, const rail::Segment& segment) {
    if (kmh == 0) throw InputError("a speed of 0 km/h stops every train; report a closure");
    if (kmh > kMaxSpeedKmh) {
      throw InputError(
          fmt::format("speed {} km/h is too high; the limit is {}", kmh, kMaxSpeedKmh));
    }
    if (segment.length_meters == 0) {
      throw InputError(fmt::format(
          R"(segment {} has no length in the timetable; give "extraTime" in place of a speed)",
          text::Quote(segment.id)));
    }
    const rail::Seconds time = Cover(segment.length_meters, kmh);
    if (time > kMaxDisturbance) {
      throw InputError(fmt::format("at {} km/h, segment {} takes {}; the limit is {}", kmh,
                                   text::Quote(segment.id), rail::FormatDuration(time),
                                   rail::FormatDuration(kMaxDisturbance)));
    }
    return time;
  }

  rail::Visit VisitOf(std::string_view item, std::string_view train, std::string_view segment,
                      std::uint32_t visit) const {
    Require(item, "train", train);
    Require(item, "segment", segment);
    const rail::TrainIndex index = FindTrain(timetable_, train);
    return {.train = index, .movement = FindMovement(timetable_, index, segment, visit)};
  }

  rail::Visit VisitOf(std::string_view item, const auto& message) const {
    return VisitOf(item, message.train(), message.segment(), message.visit());
  }

  // The segment and the times of a closure or a speed restriction.
  template <typename Span>
  Span ReadSpan(std::string_view item, const auto& message) const {
    Require(item, "segment", message.segment());
    Span span{.segment = FindSegment(timetable_, message.segment())};
    if (!message.from().empty()) {
      span.from = TimeOfDay("from", message.from());
    } else if (event_.time) {
      span.from = *event_.time;
    } else {
      throw InputError(
          fmt::format(R"(the {} has no start; give it "from", or the event a "time")", item));
    }
    span.until = TimeOfDay("until", message.until());
    if (span.until <= span.from) {
      throw InputError(fmt::format(
          R"(the {} is from {} until {}; "until" must be later; after midnight, go on counting the hours, as in "25:00")",
          item, FormatClockTime(span.from), FormatClockTime(span.until)));
    }
    return span;
  }

  rail::Seconds TimeOfDay(std::string_view field, std::string_view text) const {
    const rail::Seconds time = text::ToClockTime(field, text);
    if (time <= kMaxTimePastTheDay) return time;
    rail::Seconds last_end = 0;
    for (const rail::Train& train : timetable_.trains) {
      if (!train.extra) last_end = std::max(last_end, train.movements.back().end);
    }
    if (time > last_end + kMaxTimePastTheDay) {
      throw InputError(fmt::format("{} {} is more than {} after the timetable ends at {}", field,
                                   text::Quote(text), rail::FormatDuration(kMaxTimePastTheDay),
                                   FormatClockTime(last_end)));
    }
    return time;
  }

  const v1::Event& message_;
  const rail::Timetable& timetable_;
  rail::Event event_;
};

}  // namespace

rail::Event ToEvent(const v1::Event& message, const rail::Timetable& timetable) {
  if (!message.id().empty()) text::CheckId("event id", message.id());
  try {
    return EventReader(message, timetable).Read();
  } catch (const InputError& error) {
    if (message.id().empty()) throw;
    throw InputError(fmt::format("event {}: {}", message.id(), error.what()), error.kind());
  }
}

}  // namespace meetpass::translation
