#include "proto/translation/train.h"

#include <fmt/format.h>

#include <utility>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/lookup.h"
#include "solver/rail/input_error.h"

namespace meetpass::translation {
namespace {

using rail::FormatClockTime;
using rail::InputError;

constexpr rail::Seconds kMaxUsualDelay = 6 * rail::kHour;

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
        fmt::format("segment {} has no {}track that admits {} trains", text::Quote(segment.id),
                    message.allowed_tracks().empty() ? "" : "allowed ", Name(direction)));
  }
}

// Where its usual times are given, a movement may be known to take longer than timetabled.
void ReadSlack(const auto& message, bool may_lose_time, rail::Movement& movement) {
  if (!message.has_least_duration()) return;
  const rail::Seconds least =
      text::ToSeconds("least duration", message.least_duration(), text::kMaxSpan);
  if (least > movement.length() + (may_lose_time ? kMaxUsualDelay : 0)) {
    throw InputError(fmt::format(
        "least duration {} is more than its timetabled length of {}; lower it, or leave it out",
        rail::FormatDuration(least), rail::FormatDuration(movement.length())));
  }
  movement.slack = movement.length() - least;
}

void ReadUsualDelay(const v1::Movement& message, rail::Movement& movement) {
  movement.may_end_early = message.may_end_early();
  google::protobuf::Duration size = message.usual_delay();
  const bool early = size.seconds() < 0 && size.seconds() >= -text::kMaxSpan;
  if (early) size.set_seconds(-size.seconds());
  const rail::Seconds seconds =
      text::ToSeconds(early ? "usual earliness" : "usual delay", size, kMaxUsualDelay);
  if (early && !movement.may_end_early) {
    throw InputError("its usual delay is negative, but it may not end early; set mayEndEarly");
  }
  if (early && seconds > movement.start) {
    throw InputError("its usual delay would put it before the service day begins");
  }
  movement.usual_delay = early ? -seconds : seconds;
}

void CheckEndsAfterStart(const rail::Movement& movement) {
  if (movement.end >= movement.start) return;
  const bool crosses_midnight = movement.start - movement.end > 12 * rail::kHour;
  throw InputError(fmt::format(
      "it ends at {}, before it starts at {}{}", FormatClockTime(movement.end),
      FormatClockTime(movement.start),
      crosses_midnight ? R"(; after midnight, go on counting the hours: "24:10")" : ""));
}

// A feed's ids are another's to choose, so unlike ours they may begin or end with a space.
void CheckFeedId(std::string_view field, std::string_view id) {
  if (id.empty()) throw InputError(fmt::format("{} is missing", field));
  text::CheckName(field, id);
}

// Goes on past a fault, with the checks that do not depend on what was wrong.
class TrainReader {
 public:
  TrainReader(const std::string& item, const std::vector<rail::Segment>& segments,
              const FindById& find_segment, text::Faults& faults)
      : item_(item), segments_(segments), find_segment_(find_segment), faults_(faults) {}

  std::optional<rail::Train> Read(const v1::Train& message) && {
    train_.id = message.id();
    Need([&] {
      direction_ = ToDirection(message.direction());
      if (direction_ != rail::Direction::kEither) return;
      throw InputError("direction is missing; use DIRECTION_EVEN or DIRECTION_ODD");
    });
    train_.direction = direction_;
    Check([&] {
      if (message.weight() > rail::kMaxWeight) {
        throw InputError(fmt::format("weight {} is too high; the limit is {}", message.weight(),
                                     rail::kMaxWeight));
      }
      if (message.weight() > 0) train_.weight = static_cast<int>(message.weight());
    });
    if (message.has_gtfs()) CheckTrip(message.gtfs());
    Need([&] {
      if (message.movements().empty()) throw InputError("it has no movements");
    });
    train_.movements.reserve(message.movements_size());
    for (const v1::Movement& movement : message.movements()) {
      train_.movements.emplace_back();
      ReadPlace(movement);
      ReadTimes(movement);
      if (movement.has_gtfs())
        Check([&] { CheckFeedId("gtfs.stopId", movement.gtfs().stop_id()); });
    }
    if (!usable_) return std::nullopt;
    return std::move(train_);
  }

 private:
  // Of the movement being read, or before the first, of the train.
  bool Check(const auto& check) {
    if (train_.movements.empty()) return faults_.Check(check, "{}", item_);
    return faults_.Check(check, "{}, movement {}", item_, train_.movements.size());
  }
  // A check that the train cannot be used without.
  bool Need(const auto& check) {
    const bool passed = Check(check);
    usable_ = usable_ && passed;
    return passed;
  }

  void CheckTrip(const v1::GtfsTrip& trip) {
    Check([&] { CheckFeedId("gtfs.tripId", trip.trip_id()); });
    Check([&] { text::CheckName("gtfs.routeId", trip.route_id()); });
    if (!trip.start_time().empty())
      Check([&] { text::ToClockTime("gtfs.startTime", trip.start_time()); });
  }

  void ReadDirection(const v1::Movement& message) {
    const rail::Direction before = std::exchange(direction_, rail::Direction::kEither);
    const rail::Direction given = ToDirection(message.direction());
    if (given != rail::Direction::kEither && before != rail::Direction::kEither &&
        given != before && train_.movements.size() == 1) {
      throw InputError(fmt::format("it is {}, but the train starts {}; make the two agree",
                                   Name(given), Name(before)));
    }
    direction_ = given == rail::Direction::kEither ? before : given;
    train_.movements.back().reversed = direction_ != train_.direction;
  }

  void ReadPlace(const v1::Movement& message) {
    rail::Movement& movement = train_.movements.back();
    const std::optional<rail::SegmentIndex> before = std::exchange(segment_, std::nullopt);
    Need([&] {
      if (message.segment().empty()) throw InputError("segment is missing");
      segment_ = movement.segment = find_segment_(message.segment());
      if (segment_ != before) return;
      throw InputError(fmt::format("it is in segment {}, as movement {} is; join the two",
                                   text::Quote(segments_[*segment_].id),
                                   train_.movements.size() - 1));
    });
    Need([&] { ReadDirection(message); });
    if (!segment_) return;
    const rail::Segment& segment = segments_[*segment_];
    const bool has_choice = direction_ != rail::Direction::kEither && Need([&] {
                              ReadAllowedTracks(message, segment, direction_, movement);
                            });
    if (message.track().empty()) return;
    Check([&] {
      movement.track = has_choice
                           ? FindUsableTrack(segment, message.track(), direction_, movement.allowed)
                           : FindTrack(segment, message.track());
    });
  }

  void ReadTimes(const v1::Movement& message) {
    rail::Movement& movement = train_.movements.back();
    const std::optional<rail::Seconds> before = std::exchange(end_, std::nullopt);
    const bool has_start =
        Need([&] { movement.start = text::ToClockTime("start", message.start()); });
    Need([&] { end_ = movement.end = text::ToClockTime("end", message.end()); });
    const bool has_length = has_start && end_ && Need([&] { CheckEndsAfterStart(movement); });
    Need([&] {
      if (!has_start || !before || movement.start == *before) return;
      throw InputError(fmt::format(
          "it starts at {}, but movement {} ends at {}; each starts when the one before it ends",
          FormatClockTime(movement.start), train_.movements.size() - 1, FormatClockTime(*before)));
    });
    if (!has_length) return;
    Check([&] { ReadSlack(message, message.has_usual_delay(), movement); });
    Check([&] { ReadUsualDelay(message, movement); });
  }

  const std::string& item_;
  const std::vector<rail::Segment>& segments_;
  const FindById& find_segment_;
  text::Faults& faults_;
  rail::Train train_;
  bool usable_ = true;
  // Of the last movement read; not known after a fault in them.
  rail::Direction direction_ = rail::Direction::kEither;
  std::optional<rail::SegmentIndex> segment_;
  std::optional<rail::Seconds> end_;
};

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

std::optional<rail::Train> ReadTrain(const v1::Train& message, const std::string& item,
                                     const std::vector<rail::Segment>& segments,
                                     const FindById& find_segment, text::Faults& faults) {
  return TrainReader(item, segments, find_segment, faults).Read(message);
}

rail::Train ToTrain(const v1::Train& message, const std::vector<rail::Segment>& segments,
                    const FindById& find_segment) {
  text::Faults first;
  return *ReadTrain(message, "train " + message.id(), segments, find_segment, first);
}

rail::Movement ToLeg(const v1::Leg& message, const rail::Train& train, const rail::Movement& before,
                     rail::SegmentIndex index, const rail::Segment& segment) {
  if (before.segment == index) {
    throw InputError(fmt::format("the train is in segment {} already", text::Quote(segment.id)));
  }
  if (!message.has_duration()) throw InputError("duration is missing");
  const rail::Direction given = ToDirection(message.direction());
  rail::Movement leg{
      .segment = index,
      .end = text::ToSeconds("duration", message.duration(), kMaxLegDuration),
      .reversed = given == rail::Direction::kEither ? before.reversed : given != train.direction};
  const bool even = (train.direction == rail::Direction::kEven) != leg.reversed;
  ReadAllowedTracks(message, segment, even ? rail::Direction::kEven : rail::Direction::kOdd, leg);
  ReadSlack(message, /*may_lose_time=*/false, leg);
  return leg;
}

rail::TrackIndex FindUsableTrack(const rail::Segment& segment, const std::string& id,
                                 rail::Direction direction, rail::TrackSet allowed) {
  const rail::TrackIndex track = FindTrack(segment, id);
  const bool admits = segment.tracks[track].Admits(direction);
  if (admits && Has(allowed, track)) return track;
  throw InputError(fmt::format("track {} of segment {} {}; it may use {}", text::Quote(id),
                               text::Quote(segment.id),
                               admits ? "is not among the train's allowed tracks"
                                      : fmt::format("does not admit {} trains", Name(direction)),
                               text::QuoteAll(UsableTracks(segment, direction, allowed))));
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
    added.set_may_end_early(movement.may_end_early);
    if (movement.usual_delay != 0 || movement.slack < 0)
      added.mutable_usual_delay()->set_seconds(movement.usual_delay);
    if (movement.slack != 0) {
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

}  // namespace meetpass::translation
