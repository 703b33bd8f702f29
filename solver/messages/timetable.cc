#include "solver/messages/timetable.h"

#include <absl/time/civil_time.h>
#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/messages/fields.h"
#include "solver/messages/lookup.h"
#include "solver/messages/network.h"
#include "solver/messages/quoting.h"
#include "solver/messages/train.h"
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

// `base` with the times that are given.
rail::SafetyTimes ToSafetyTimes(const v1::SafetyTimes& message, rail::SafetyTimes base) {
  if (message.has_meeting()) {
    base.meeting = ToSeconds("meeting safety time", message.meeting(), kMaxSafetyTime);
  }
  if (message.has_following()) {
    base.following = ToSeconds("following safety time", message.following(), kMaxSafetyTime);
  }
  return base;
}

rail::Segment ToSegment(const v1::Segment& message, rail::SafetyTimes safety) {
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
  segment.length_meters = message.length_meters();
  if (message.has_safety()) segment.safety = ToSafetyTimes(message.safety(), safety);
  if (message.kind() == v1::SEGMENT_KIND_CONNECTION) segment.kind = rail::SegmentKind::kConnection;
  for (const v1::Track& track : message.tracks()) {
    segment.tracks.push_back({.id = track.id(), .direction = ToDirection(track.direction())});
  }
  return segment;
}

rail::SegmentIndex FindSegmentById(const rail::Timetable& timetable, const IndexById& index,
                                   const std::string& id) {
  if (const auto found = index.find(id); found != index.end()) return found->second;
  if (id.empty()) throw InputError("segment is missing");
  const auto named = std::ranges::find(timetable.segments, id, &rail::Segment::name);
  throw InputError(fmt::format("segment {} is not in the timetable{}", Quote(id),
                               named == timetable.segments.end()
                                   ? DidYouMean(id, Ids(timetable.segments))
                                   : " as an id; did you mean " + Quote(named->id) + "?"));
}

rail::TrainIndex FindTrainById(const rail::Timetable& timetable, const IndexById& index,
                               const std::string& id) {
  const auto found = index.find(id);
  return found != index.end() ? found->second : FindTrain(timetable, id);
}

// The `from_train` and the `to_train` of a turnaround or a connection.
std::pair<rail::TrainIndex, rail::TrainIndex> FindTrains(const auto& message,
                                                         const rail::Timetable& timetable,
                                                         const IndexById& index) {
  const auto find = [&](std::string_view field, const std::string& id) {
    if (id.empty()) throw InputError(fmt::format("{} is missing", field));
    return FindTrainById(timetable, index, id);
  };
  const rail::TrainIndex from = find("fromTrain", message.from_train());
  const rail::TrainIndex to = find("toTrain", message.to_train());
  if (from == to) {
    throw InputError(fmt::format("it names train {} twice; name two trains", message.to_train()));
  }
  return {from, to};
}

rail::Turnaround ToTurnaround(const v1::Turnaround& message, const rail::Timetable& timetable,
                              const IndexById& trains) {
  const auto [from, to] = FindTrains(message, timetable, trains);
  const auto& before = timetable.trains[from].movements;
  const rail::Seconds start = timetable.trains[to].movements.front().start;
  if (start < before.back().end || start <= before.front().start) {
    throw InputError(fmt::format(
        "train {} starts at {}, but train {} runs from {} to {}; toTrain must start after that",
        message.to_train(), FormatClockTime(start), message.from_train(),
        FormatClockTime(before.front().start), FormatClockTime(before.back().end)));
  }
  return {.from = from,
          .to = to,
          .least = ToSeconds("least duration", message.least_duration(), kMaxLinkTime)};
}

rail::PassengerConnection ToConnection(const v1::PassengerConnection& message,
                                       const rail::Timetable& timetable, const IndexById& trains) {
  const auto [from, to] = FindTrains(message, timetable, trains);
  if (message.segment().empty()) throw InputError("segment is missing");
  return {.from = {from, FindMovement(timetable, from, message.segment(), message.from_visit())},
          .to = {to, FindMovement(timetable, to, message.segment(), message.to_visit())},
          .transfer = ToSeconds("transfer time", message.transfer_time(), kMaxLinkTime),
          .longest_wait = ToSeconds("longest wait", message.longest_wait(), kMaxLinkTime)};
}

// Reads turnarounds or connections, no two of which may have the same ends.
template <typename Link>
std::vector<Link> ToLinks(std::string_view kind, const auto& messages, int most, const auto& read) {
  if (!messages.empty()) CheckCount(fmt::format("{}s", kind), messages.size(), most);
  std::vector<Link> links;
  std::set<std::pair<decltype(Link::from), decltype(Link::to)>> ends;
  for (const auto& message : messages) {
    try {
      const Link link = read(message);
      if (!ends.emplace(link.from, link.to).second) {
        throw InputError(fmt::format("there is one from train {} to train {} already; keep one",
                                     message.from_train(), message.to_train()));
      }
      links.push_back(link);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} {}: {}", kind, links.size() + 1, error.what()));
    }
  }
  return links;
}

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
  for (const v1::Diversion& diversion : message.diversions())
    movements += std::int64_t{diversion.trains_size()} * diversion.legs_size();
  if (movements > 0) CheckCount("movements", movements, kMaxMovements);

  rail::Timetable timetable;
  timetable.territory = message.territory();
  timetable.safety = ToSafetyTimes(message.safety(), {});
  const IndexById segment_index = IndexIds("segment", message.segments());
  for (const v1::Segment& segment : message.segments()) {
    try {
      timetable.segments.push_back(ToSegment(segment, timetable.safety));
    } catch (const InputError& error) {
      throw InputError(fmt::format("segment {}: {}", segment.id(), error.what()));
    }
  }
  const FindById find_segment = [&](const std::string& id) {
    return FindSegmentById(timetable, segment_index, id);
  };
  const IndexById trains = IndexIds("train", message.trains());
  try {
    for (const v1::Train& train : message.trains()) {
      timetable.trains.push_back(ToTrain(train, timetable.segments, find_segment));
    }
  } catch (const InputError& error) {
    throw InputError(error.what());  // What a timetable lacks makes it invalid.
  }
  timetable.turnarounds = ToLinks<rail::Turnaround>(
      "turnaround", message.turnarounds(), kMaxTurnarounds,
      [&](const v1::Turnaround& link) { return ToTurnaround(link, timetable, trains); });
  timetable.connections = ToLinks<rail::PassengerConnection>(
      "connection", message.connections(), kMaxConnections,
      [&](const v1::PassengerConnection& link) { return ToConnection(link, timetable, trains); });
  if (!message.junctions().empty())
    CheckCount("junctions", message.junctions_size(), kMaxJunctions);
  IndexIds("junction", message.junctions());
  for (const v1::Junction& junction : message.junctions())
    AddJunction(junction, find_segment, timetable);
  CheckJoinedSegments(timetable);
  if (!message.diversions().empty())
    CheckCount("diversions", message.diversions_size(), kMaxDiversions);
  IndexIds("diversion", message.diversions());
  const FindById find_train = [&](const std::string& id) {
    return FindTrainById(timetable, trains, id);
  };
  for (const v1::Diversion& diversion : message.diversions())
    AddDiversion(diversion, find_segment, find_train, timetable);
  return timetable;
}

}  // namespace meetpass::messages
