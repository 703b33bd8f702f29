#include "solver/messages/train.h"

#include <fmt/format.h>

#include "solver/messages/fields.h"
#include "solver/messages/lookup.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::messages {
namespace {

using rail::FormatClockTime;
using rail::InputError;

std::string_view Name(rail::Direction direction) {
  return direction == rail::Direction::kEven ? "even" : "odd";
}

v1::Direction ToMessage(rail::Direction direction) {
  return direction == rail::Direction::kEven ? v1::DIRECTION_EVEN : v1::DIRECTION_ODD;
}

bool Has(rail::TrackSet tracks, size_t track) { return (tracks >> track & 1) != 0; }

std::vector<std::string_view> UsableTracks(const rail::Segment& segment, rail::Direction direction,
                                           rail::TrackSet allowed) {
  std::vector<std::string_view> ids;
  for (size_t i = 0; i < segment.tracks.size(); ++i) {
    if (Has(allowed, i) && segment.tracks[i].Admits(direction)) {
      ids.emplace_back(segment.tracks[i].id);
    }
  }
  return ids;
}

// Of a movement or a leg.
void ReadAllowedTracks(const auto& message, const rail::Segment& segment, rail::Direction direction,
                       rail::Movement& movement) {
  if (!message.allowed_tracks().empty()) movement.allowed = 0;
  for (const std::string& id : message.allowed_tracks()) {
    movement.allowed |= rail::TrackSet{1} << FindTrack(segment, id);
  }
  if (UsableTracks(segment, direction, movement.allowed).empty()) {
    throw InputError(
        fmt::format("segment {} has no {}track that admits {} trains", Quote(segment.id),
                    message.allowed_tracks().empty() ? "" : "allowed ", Name(direction)));
  }
}

void ReadSlack(const auto& message, rail::Movement& movement) {
  if (!message.has_least_duration()) return;
  const rail::Seconds least = ToSeconds("least duration", message.least_duration(), kMaxSpan);
  if (least > movement.length()) {
    throw InputError(fmt::format(
        "least duration {} is more than its timetabled length of {}; lower it, or leave it out",
        rail::FormatDuration(least), rail::FormatDuration(movement.length())));
  }
  movement.slack = movement.length() - least;
}

void ReadTimes(const v1::Movement& message, const rail::Train& before, rail::Movement& movement) {
  movement.start = ToClockTime("start", message.start());
  movement.end = ToClockTime("end", message.end());
  if (movement.end < movement.start) {
    const bool crosses_midnight = movement.start - movement.end > 12 * rail::kHour;
    throw InputError(fmt::format(
        "it ends at {}, before it starts at {}{}", FormatClockTime(movement.end),
        FormatClockTime(movement.start),
        crosses_midnight ? R"(; after midnight, go on counting the hours: "24:10")" : ""));
  }
  if (!before.movements.empty() && movement.start != before.movements.back().end) {
    throw InputError(fmt::format(
        "it starts at {}, but movement {} ends at {}; each starts when the one before it ends",
        FormatClockTime(movement.start), before.movements.size(),
        FormatClockTime(before.movements.back().end)));
  }
}

// `before` holds the movements before this one.
rail::Movement ToMovement(const v1::Movement& message, const rail::Train& before,
                          rail::SegmentIndex index, const rail::Segment& segment) {
  const auto count = static_cast<rail::MovementIndex>(before.movements.size());
  if (count > 0 && before.movements.back().segment == index) {
    throw InputError(fmt::format("it is in segment {}, as movement {} is; join the two",
                                 Quote(segment.id), count));
  }
  rail::Direction direction = ToDirection(message.direction());
  if (direction == rail::Direction::kEither) {
    direction = count == 0 ? before.direction : before.DirectionIn(count - 1);
  }
  rail::Movement movement;
  movement.segment = index;
  movement.reversed = direction != before.direction;
  if (count == 0 && movement.reversed) {
    throw InputError(fmt::format("it is {}, but the train starts {}; make the two agree",
                                 Name(direction), Name(before.direction)));
  }
  ReadAllowedTracks(message, segment, direction, movement);
  if (!message.track().empty()) {
    movement.track = FindUsableTrack(segment, message.track(), direction, movement.allowed);
  }
  ReadTimes(message, before, movement);
  ReadSlack(message, movement);
  return movement;
}

}  // namespace

rail::Direction ToDirection(v1::Direction direction) {
  switch (direction) {
    case v1::DIRECTION_UNSPECIFIED:
      return rail::Direction::kEither;
    case v1::DIRECTION_EVEN:
      return rail::Direction::kEven;
    case v1::DIRECTION_ODD:
      return rail::Direction::kOdd;
    default:
      throw InputError(fmt::format("direction {} is not known; use DIRECTION_EVEN or DIRECTION_ODD",
                                   static_cast<int>(direction)));
  }
}

rail::Train ToTrain(const v1::Train& message, const std::vector<rail::Segment>& segments,
                    const std::function<rail::SegmentIndex(const std::string&)>& find_segment) {
  rail::Train train;
  train.id = message.id();
  try {
    train.direction = ToDirection(message.direction());
    if (train.direction == rail::Direction::kEither) {
      throw InputError("direction is missing; use DIRECTION_EVEN or DIRECTION_ODD");
    }
    if (message.weight() > rail::kMaxWeight) {
      throw InputError(fmt::format("weight {} is too high; the limit is {}", message.weight(),
                                   rail::kMaxWeight));
    }
    if (message.weight() > 0) train.weight = static_cast<int>(message.weight());
    if (message.movements().empty()) throw InputError("it has no movements");
  } catch (const InputError& error) {
    throw InputError(fmt::format("train {}: {}", train.id, error.what()));
  }
  train.movements.reserve(message.movements_size());
  try {
    for (const v1::Movement& movement : message.movements()) {
      if (movement.segment().empty()) throw InputError("segment is missing");
      const rail::SegmentIndex segment = find_segment(movement.segment());
      train.movements.push_back(ToMovement(movement, train, segment, segments[segment]));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("train {}, movement {}: {}", train.id, train.movements.size() + 1,
                                 error.what()),
                     error.kind());
  }
  return train;
}

rail::Movement ToLeg(const v1::Leg& message, const rail::Train& train, const rail::Movement& before,
                     rail::SegmentIndex index, const rail::Segment& segment) {
  if (before.segment == index) {
    throw InputError(fmt::format("the train is in segment {} already", Quote(segment.id)));
  }
  if (!message.has_duration()) throw InputError("duration is missing");
  const rail::Direction given = ToDirection(message.direction());
  rail::Movement leg{
      .segment = index,
      .end = ToSeconds("duration", message.duration(), kMaxLegDuration),
      .reversed = given == rail::Direction::kEither ? before.reversed : given != train.direction};
  const bool even = (train.direction == rail::Direction::kEven) != leg.reversed;
  ReadAllowedTracks(message, segment, even ? rail::Direction::kEven : rail::Direction::kOdd, leg);
  ReadSlack(message, leg);
  return leg;
}

rail::TrackIndex FindUsableTrack(const rail::Segment& segment, const std::string& id,
                                 rail::Direction direction, rail::TrackSet allowed) {
  const rail::TrackIndex track = FindTrack(segment, id);
  const bool admits = segment.tracks[track].Admits(direction);
  if (admits && Has(allowed, track)) return track;
  throw InputError(fmt::format("track {} of segment {} {}; it may use {}", Quote(id),
                               Quote(segment.id),
                               admits ? "is not among the train's allowed tracks"
                                      : fmt::format("does not admit {} trains", Name(direction)),
                               QuoteAll(UsableTracks(segment, direction, allowed))));
}

v1::Train ToMessage(const rail::Timetable& timetable, const rail::Train& train) {
  v1::Train message;
  message.set_id(train.id);
  message.set_direction(ToMessage(train.direction));
  if (train.weight != 1) message.set_weight(train.weight);
  for (rail::MovementIndex i = 0; i < std::ssize(train.movements); ++i) {
    const rail::Movement& movement = train.movements[i];
    const rail::Segment& segment = timetable.segments[movement.segment];
    v1::Movement& added = *message.add_movements();
    added.set_segment(segment.id);
    if (movement.track != rail::kAnyTrack) added.set_track(segment.tracks[movement.track].id);
    added.set_start(FormatClockTime(movement.start));
    added.set_end(FormatClockTime(movement.end));
    if (movement.slack > 0) {
      added.mutable_least_duration()->set_seconds(movement.length() - movement.slack);
    }
    for (size_t track = 0; track < segment.tracks.size(); ++track) {
      if (movement.allowed != rail::kAllTracks && Has(movement.allowed, track)) {
        added.add_allowed_tracks(segment.tracks[track].id);
      }
    }
    if (i > 0 && movement.reversed != train.movements[i - 1].reversed) {
      added.set_direction(ToMessage(train.DirectionIn(i)));
    }
  }
  return message;
}

}  // namespace meetpass::messages
