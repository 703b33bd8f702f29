#include "solver/messages/timetable.h"

#include <absl/time/civil_time.h>
#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/messages/fields.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::messages {
namespace {

using rail::FormatClockTime;
using rail::InputError;

using IndexById = std::unordered_map<std::string_view, int>;

void CheckCount(std::string_view items, std::int64_t count, int most) {
  if (count == 0) throw InputError(fmt::format("the timetable has no {}", items));
  if (count > most) {
    throw InputError(fmt::format("the timetable has {} {}; the limit is {}", count, items, most));
  }
}

void CheckServiceDate(const std::string& text) {
  absl::CivilDay day;
  if (text.size() != std::string_view("YYYY-MM-DD").size() || !absl::ParseCivilTime(text, &day) ||
      absl::FormatCivilTime(day) != text || day.year() < 0) {
    throw InputError(fmt::format("service date {} is not a date; write YYYY-MM-DD", Quote(text)));
  }
}

void CheckTimeZone(const std::string& name) {
  // Abseil would take a path as well, and open whatever is there.
  const auto is_plain = [](char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '/' ||
           c == '_' || c == '-' || c == '+';
  };
  absl::TimeZone zone;
  if (name.size() > kMaxIdBytes || name.front() < 'A' || name.front() > 'Z' ||
      !std::ranges::all_of(name, is_plain) || !absl::LoadTimeZone(name, &zone)) {
    throw InputError(fmt::format(
        R"(time zone {} is not known; use an IANA name such as "Europe/Rome")", Quote(name)));
  }
}

// Checks that the items' ids are sound and distinct.
template <typename Items>
IndexById IndexIds(std::string_view kind, const Items& items) {
  IndexById index;
  index.reserve(items.size());
  for (int i = 0; i < items.size(); ++i) {
    const std::string& id = items[i].id();
    CheckId(fmt::format("{} number {}: id", kind, i + 1), id);
    if (const auto [first, added] = index.emplace(id, i); !added) {
      throw InputError(fmt::format("{0} id {1} is used twice, by {0}s number {2} and {3}", kind,
                                   Quote(id), first->second + 1, i + 1));
    }
  }
  return index;
}

template <typename Items>
std::vector<std::string_view> Ids(const Items& items) {
  std::vector<std::string_view> ids;
  ids.reserve(items.size());
  for (const auto& item : items) ids.emplace_back(item.id);
  return ids;
}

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

rail::Segment ToSegment(const v1::Segment& message) {
  CheckName("name", message.name());
  if (!v1::SegmentKind_IsValid(message.kind())) {
    throw InputError(
        fmt::format("kind {} is not known; use SEGMENT_KIND_STATION or SEGMENT_KIND_CONNECTION",
                    static_cast<int>(message.kind())));
  }
  if (message.tracks().empty()) throw InputError("it has no tracks");
  if (message.tracks_size() > rail::kMaxTracksPerSegment) {
    throw InputError(fmt::format("it has {} tracks; the limit is {}", message.tracks_size(),
                                 rail::kMaxTracksPerSegment));
  }
  IndexIds("track", message.tracks());
  rail::Segment segment;
  segment.id = message.id();
  segment.name = message.name();
  if (message.kind() == v1::SEGMENT_KIND_CONNECTION) segment.kind = rail::SegmentKind::kConnection;
  for (const v1::Track& track : message.tracks()) {
    segment.tracks.push_back({.id = track.id(), .direction = ToDirection(track.direction())});
  }
  return segment;
}

rail::TrackIndex ToTrack(const std::string& id, const rail::Segment& segment,
                         rail::Direction direction) {
  const std::string_view trains = direction == rail::Direction::kEven ? "even" : "odd";
  if (std::ranges::none_of(segment.tracks, [&](const auto& t) { return t.Admits(direction); })) {
    throw InputError(
        fmt::format("segment {} has no track that admits {} trains", Quote(segment.id), trains));
  }
  if (id.empty()) return rail::kAnyTrack;
  const auto track = std::ranges::find(segment.tracks, id, &rail::Track::id);
  if (track == segment.tracks.end()) {
    throw InputError(fmt::format("track {} is not in segment {}; its tracks are {}", Quote(id),
                                 Quote(segment.id), QuoteAll(Ids(segment.tracks))));
  }
  if (!track->Admits(direction)) {
    throw InputError(
        fmt::format("track {} of segment {} does not admit {} trains; name another track, or none",
                    Quote(id), Quote(segment.id), trains));
  }
  return static_cast<rail::TrackIndex>(track - segment.tracks.begin());
}

// Reads trains against the segments that were read before them.
class TrainReader {
 public:
  TrainReader(const std::vector<rail::Segment>& segments, const IndexById& segment_index)
      : segments_(segments), segment_index_(segment_index), visited_by_(segments.size()) {}

  rail::Train Read(const v1::Train& message) {
    rail::Train train;
    train.id = message.id();
    try {
      train.direction = ToDirection(message.direction());
      if (train.direction == rail::Direction::kEither) {
        throw InputError("direction is missing; use DIRECTION_EVEN or DIRECTION_ODD");
      }
      if (message.movements().empty()) throw InputError("it has no movements");
    } catch (const InputError& error) {
      throw InputError(fmt::format("train {}: {}", train.id, error.what()));
    }
    train.movements.reserve(message.movements_size());
    try {
      for (const v1::Movement& movement : message.movements()) {
        train.movements.push_back(ReadMovement(movement, train));
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("train {}, movement {}: {}", train.id,
                                   train.movements.size() + 1, error.what()));
    }
    return train;
  }

 private:
  rail::SegmentIndex FindSegment(const std::string& id) const {
    if (const auto found = segment_index_.find(id); found != segment_index_.end()) {
      return found->second;
    }
    if (id.empty()) throw InputError("segment is missing");
    const auto named = std::ranges::find(segments_, id, &rail::Segment::name);
    throw InputError(fmt::format("segment {} is not in the timetable{}", Quote(id),
                                 named == segments_.end()
                                     ? DidYouMean(id, Ids(segments_))
                                     : " as an id; did you mean " + Quote(named->id) + "?"));
  }

  // `train` holds the movements before this one.
  rail::Movement ReadMovement(const v1::Movement& message, const rail::Train& train) {
    rail::Movement movement;
    movement.segment = FindSegment(message.segment());
    movement.track = ToTrack(message.track(), segments_[movement.segment], train.direction);
    movement.start = ToClockTime("start", message.start());
    movement.end = ToClockTime("end", message.end());
    if (movement.end < movement.start) {
      const bool crosses_midnight = movement.start - movement.end > 12 * rail::kHour;
      throw InputError(fmt::format(
          "it ends at {}, before it starts at {}{}", FormatClockTime(movement.end),
          FormatClockTime(movement.start),
          crosses_midnight ? R"(; after midnight, go on counting the hours: "24:10")" : ""));
    }
    if (!train.movements.empty() && movement.start != train.movements.back().end) {
      throw InputError(fmt::format(
          "it starts at {}, but movement {} ends at {}; each starts when the one before it ends",
          FormatClockTime(movement.start), train.movements.size(),
          FormatClockTime(train.movements.back().end)));
    }
    if (std::exchange(visited_by_[movement.segment], train.id) == train.id) {
      const auto first =
          std::ranges::find(train.movements, movement.segment, &rail::Movement::segment);
      throw InputError(fmt::format(
          "the train has passed segment {} already, in movement {}; split it into two trains",
          Quote(message.segment()), first - train.movements.begin() + 1));
    }
    return movement;
  }

  const std::vector<rail::Segment>& segments_;
  const IndexById& segment_index_;
  std::vector<std::string> visited_by_;  // For each segment, the last train that was read in it.
};

}  // namespace

rail::Timetable ToTimetable(const v1::Timetable& message) {
  CheckId("territory", message.territory());
  CheckName("name", message.name());
  if (!message.service_date().empty()) CheckServiceDate(message.service_date());
  if (!message.time_zone().empty()) CheckTimeZone(message.time_zone());
  CheckCount("segments", message.segments_size(), kMaxSegments);
  CheckCount("trains", message.trains_size(), kMaxTrains);
  std::int64_t movements = 0;
  for (const v1::Train& train : message.trains()) movements += train.movements_size();
  if (movements > 0) CheckCount("movements", movements, kMaxMovements);

  rail::Timetable timetable;
  timetable.territory = message.territory();
  timetable.safety = {
      .meeting = ToSeconds("meeting safety time", message.safety().meeting(), kMaxSafetyTime),
      .following = ToSeconds("following safety time", message.safety().following(), kMaxSafetyTime),
  };
  const IndexById segment_index = IndexIds("segment", message.segments());
  for (const v1::Segment& segment : message.segments()) {
    try {
      timetable.segments.push_back(ToSegment(segment));
    } catch (const InputError& error) {
      throw InputError(fmt::format("segment {}: {}", segment.id(), error.what()));
    }
  }
  IndexIds("train", message.trains());
  TrainReader reader(timetable.segments, segment_index);
  for (const v1::Train& train : message.trains()) timetable.trains.push_back(reader.Read(train));
  return timetable;
}

}  // namespace meetpass::messages
