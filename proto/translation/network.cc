#include "proto/translation/network.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/lookup.h"
#include "proto/translation/train.h"
#include "solver/rail/input_error.h"
#include "solver/rail/pools.h"
#include "solver/rail/routes.h"

namespace meetpass::translation {
namespace {

using rail::InputError;

rail::Place ToPlace(const v1::JunctionTrack& message, const FindById& find_segment,
                    const rail::Timetable& timetable) {
  const rail::SegmentIndex index = find_segment(message.segment());
  const rail::Segment& segment = timetable.segments[index];
  if (message.track().empty() && segment.tracks.size() > 1) {
    throw InputError(fmt::format("segment {} has {} tracks; say which lies in the junction",
                                 text::Quote(segment.id), segment.tracks.size()));
  }
  return {index,
          message.track().empty() ? rail::TrackIndex{0} : FindTrack(segment, message.track())};
}

void CheckFits(rail::Place place, const rail::Junction& junction,
               const rail::Timetable& timetable) {
  const rail::Segment& segment = timetable.segments[place.segment];
  if (std::ranges::count(junction.tracks, place.segment, &rail::Place::segment) > 0) {
    throw InputError(
        fmt::format("it names segment {} twice; tracks of one segment that hold one train between "
                    "them are a single track",
                    text::Quote(segment.id)));
  }
  if (const rail::Junction* other = timetable.JunctionAt(place)) {
    throw InputError(fmt::format(
        "track {} of segment {} lies in junction {} already; split the segment, one for each",
        text::Quote(segment.tracks[place.track].id), text::Quote(segment.id), other->id));
  }
  if (junction.tracks.empty()) return;
  const rail::SegmentIndex first = junction.tracks.front().segment;
  const rail::SafetyTimes ours = timetable.SafetyIn(place.segment);
  const rail::SafetyTimes theirs = timetable.SafetyIn(first);
  if (ours.meeting != theirs.meeting || ours.following != theirs.following) {
    throw InputError(fmt::format("segments {} and {} differ in their safety times; make them agree",
                                 text::Quote(timetable.segments[first].id),
                                 text::Quote(segment.id)));
  }
}

// The legs of the diversions that the train has so far are not among its visits here.
rail::MovementIndex FindTimetabled(const rail::Timetable& timetable, rail::TrainIndex train,
                                   std::string_view field, const std::string& segment,
                                   std::uint32_t visit) {
  if (segment.empty()) throw InputError(fmt::format("{} is missing", field));
  return FindMovement(timetable, train, segment, visit, /*with_legs=*/false);
}

void CheckRoomForDiversion(const rail::Train& train) {
  if (train.diversions.size() < rail::kMaxDiversionsPerTrain) return;
  throw InputError(fmt::format("train {} is offered {} diversions already, which is the limit",
                               train.id, rail::kMaxDiversionsPerTrain));
}

void CheckBypasses(const v1::Diversion& message, const rail::Train& train, rail::MovementIndex from,
                   rail::MovementIndex to) {
  if (to <= from) {
    throw InputError(fmt::format(
        "train {} does not reach {} after {}; trains that run the other way need a diversion of "
        "their own",
        train.id, text::Quote(message.to_segment()), text::Quote(message.from_segment())));
  }
  if (to == from + 1) {
    throw InputError(fmt::format("train {} goes straight from {} to {}, so nothing is bypassed",
                                 train.id, text::Quote(message.from_segment()),
                                 text::Quote(message.to_segment())));
  }
}

void OfferTo(rail::TrainIndex index, const v1::Diversion& message, const std::string& item,
             rail::Seconds cost, const FindById& find_segment, rail::Timetable& timetable,
             text::Faults& faults) {
  const auto check = [&](const auto& part) { return faults.Check(part, "{}", item); };
  rail::Train& train = timetable.trains[index];
  std::optional<rail::MovementIndex> from;
  std::optional<rail::MovementIndex> to;
  const bool has_room = check([&] { CheckRoomForDiversion(train); });
  check([&] {
    from = FindTimetabled(timetable, index, "fromSegment", message.from_segment(),
                          message.from_visit());
  });
  check([&] {
    to = FindTimetabled(timetable, index, "toSegment", message.to_segment(), message.to_visit());
  });
  if (!from || !to || !check([&] { CheckBypasses(message, train, *from, *to); })) return;

  rail::Diversion diversion{.id = message.id(), .fork = *from + 1, .cost = cost};
  rail::Movement before = train.movements[*from];
  for (int i = 0; i < message.legs_size(); ++i) {
    const auto read = [&] {
      const rail::SegmentIndex segment = find_segment(message.legs(i).segment());
      before = ToLeg(message.legs(i), train, before, segment, timetable.segments[segment]);
      diversion.legs.push_back(before);
    };
    if (!faults.Check(read, "{}: train {}, leg {}", item, train.id, i + 1)) before.segment = -1;
  }
  const bool rejoins = check([&] {
    if (before.segment != train.movements[*to].segment) return;
    throw InputError(fmt::format("its last leg is in {}, where it rejoins; leave that leg out",
                                 text::Quote(message.to_segment())));
  });
  const bool has_legs =
      !diversion.legs.empty() && std::ssize(diversion.legs) == message.legs_size();
  if (has_room && has_legs && rejoins) rail::Offer(train, std::move(diversion), *to);
}

}  // namespace

void AddJunction(const v1::Junction& message, const std::string& item, const FindById& find_segment,
                 rail::Timetable& timetable, text::Faults& faults) {
  const auto check = [&](const auto& part) { faults.Check(part, "{}", item); };
  rail::Junction junction{.id = message.id(), .name = message.name()};
  check([&] { text::CheckName("name", message.name()); });
  check([&] {
    if (message.tracks_size() < 2) throw InputError("it needs at least two tracks");
  });
  for (const v1::JunctionTrack& track : message.tracks()) {
    check([&] {
      const rail::Place place = ToPlace(track, find_segment, timetable);
      CheckFits(place, junction, timetable);
      junction.tracks.push_back(place);
    });
  }
  if (junction.tracks.size() >= 2) rail::Join(timetable, std::move(junction));
}

void CheckJoinedSegments(const rail::Timetable& timetable, text::Faults& faults) {
  const rail::Pools pools(timetable);
  std::set<int> crowded;
  for (const rail::Junction& junction : timetable.junctions) {
    const auto pool = pools.PoolOf(junction.tracks.front().segment);
    if (pools.SizeOf(pool) <= rail::kMaxTracksPerSegment || !crowded.insert(pool).second) continue;
    faults.Add(InputError(fmt::format(
        "junction {}: the segments that it joins, directly or through other junctions, have {} "
        "tracks, each junction counting as one; the limit is {}",
        junction.id, pools.SizeOf(pool), rail::kMaxTracksPerSegment)));
  }
}

void AddDiversion(const v1::Diversion& message, const std::string& item,
                  const FindById& find_segment, const FindById& find_train,
                  rail::Timetable& timetable, text::Faults& faults) {
  const auto check = [&](const auto& part) { return faults.Check(part, "{}", item); };
  check([&] {
    if (message.trains().empty()) throw InputError("it is offered to no trains");
  });
  check([&] {
    if (message.legs().empty()) throw InputError("it has no legs");
  });
  rail::Seconds cost = 0;
  check([&] { cost = text::ToSeconds("cost", message.cost(), kMaxDiversionCost); });
  std::set<rail::TrainIndex> named;
  for (const std::string& id : message.trains()) {
    rail::TrainIndex train = 0;
    const bool is_new = check([&] {
      train = find_train(id);
      if (!named.insert(train).second) throw InputError(fmt::format("it names train {} twice", id));
    });
    if (is_new) OfferTo(train, message, item, cost, find_segment, timetable, faults);
  }
}

}  // namespace meetpass::translation
