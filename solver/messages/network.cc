#include "solver/messages/network.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/messages/fields.h"
#include "solver/messages/lookup.h"
#include "solver/messages/quoting.h"
#include "solver/messages/train.h"
#include "solver/rail/input_error.h"
#include "solver/rail/pools.h"
#include "solver/rail/routes.h"

namespace meetpass::messages {
namespace {

using rail::InputError;

// Runs `read`, and puts the item before its error.
void Within(const std::string& item, const auto& read) {
  try {
    read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", item, error.what()));
  }
}

rail::Place ToPlace(const v1::JunctionTrack& message, const FindById& find_segment,
                    const rail::Timetable& timetable) {
  const rail::SegmentIndex index = find_segment(message.segment());
  const rail::Segment& segment = timetable.segments[index];
  if (message.track().empty() && segment.tracks.size() > 1) {
    throw InputError(fmt::format("segment {} has {} tracks; say which lies in the junction",
                                 Quote(segment.id), segment.tracks.size()));
  }
  return {index, message.track().empty() ? 0 : FindTrack(segment, message.track())};
}

void CheckFits(rail::Place place, const rail::Junction& junction,
               const rail::Timetable& timetable) {
  const rail::Segment& segment = timetable.segments[place.segment];
  if (std::ranges::count(junction.tracks, place.segment, &rail::Place::segment) > 0) {
    throw InputError(
        fmt::format("it names segment {} twice; tracks of one segment that hold one train between "
                    "them are a single track",
                    Quote(segment.id)));
  }
  if (const rail::Junction* other = timetable.JunctionAt(place)) {
    throw InputError(fmt::format(
        "track {} of segment {} lies in junction {} already; split the segment, one for each",
        Quote(segment.tracks[place.track].id), Quote(segment.id), other->id));
  }
  if (junction.tracks.empty()) return;
  const rail::SegmentIndex first = junction.tracks.front().segment;
  const rail::SafetyTimes ours = timetable.SafetyIn(place.segment);
  const rail::SafetyTimes theirs = timetable.SafetyIn(first);
  if (ours.meeting != theirs.meeting || ours.following != theirs.following) {
    throw InputError(fmt::format("segments {} and {} differ in their safety times; make them agree",
                                 Quote(timetable.segments[first].id), Quote(segment.id)));
  }
}

// The legs of the diversions that the train has so far are not among its visits here.
rail::MovementIndex FindTimetabled(const rail::Timetable& timetable, rail::TrainIndex train,
                                   std::string_view field, const std::string& segment,
                                   std::uint32_t visit) {
  if (segment.empty()) throw InputError(fmt::format("{} is missing", field));
  return FindMovement(timetable, train, segment, visit, /*with_legs=*/false);
}

void OfferTo(rail::TrainIndex index, const v1::Diversion& message, rail::Seconds cost,
             const FindById& find_segment, rail::Timetable& timetable) {
  rail::Train& train = timetable.trains[index];
  if (!train.diversions.empty() && train.diversions.back().id == message.id())
    throw InputError(fmt::format("it names train {} twice", train.id));
  if (train.diversions.size() == rail::kMaxDiversionsPerTrain) {
    throw InputError(fmt::format("train {} is offered {} diversions already, which is the limit",
                                 train.id, rail::kMaxDiversionsPerTrain));
  }
  const rail::MovementIndex from =
      FindTimetabled(timetable, index, "fromSegment", message.from_segment(), message.from_visit());
  const rail::MovementIndex to =
      FindTimetabled(timetable, index, "toSegment", message.to_segment(), message.to_visit());
  if (to <= from) {
    throw InputError(fmt::format(
        "train {} does not reach {} after {}; trains that run the other way need a diversion of "
        "their own",
        train.id, Quote(message.to_segment()), Quote(message.from_segment())));
  }
  if (to == from + 1) {
    throw InputError(fmt::format("train {} goes straight from {} to {}, so nothing is bypassed",
                                 train.id, Quote(message.from_segment()),
                                 Quote(message.to_segment())));
  }
  rail::Diversion diversion{.id = message.id(), .fork = from + 1, .cost = cost};
  for (const v1::Leg& leg : message.legs()) {
    Within(fmt::format("train {}, leg {}", train.id, diversion.legs.size() + 1), [&] {
      const rail::SegmentIndex segment = find_segment(leg.segment());
      diversion.legs.push_back(
          ToLeg(leg, train, diversion.legs.empty() ? train.movements[from] : diversion.legs.back(),
                segment, timetable.segments[segment]));
    });
  }
  if (diversion.legs.back().segment == train.movements[to].segment) {
    throw InputError(fmt::format("its last leg is in {}, where it rejoins; leave that leg out",
                                 Quote(message.to_segment())));
  }
  rail::Offer(train, std::move(diversion), to);
}

}  // namespace

void AddJunction(const v1::Junction& message, const FindById& find_segment,
                 rail::Timetable& timetable) {
  rail::Junction junction{.id = message.id(), .name = message.name()};
  Within("junction " + message.id(), [&] {
    CheckName("name", message.name());
    if (message.tracks_size() < 2) throw InputError("it needs at least two tracks");
    for (const v1::JunctionTrack& track : message.tracks()) {
      const rail::Place place = ToPlace(track, find_segment, timetable);
      CheckFits(place, junction, timetable);
      junction.tracks.push_back(place);
    }
  });
  rail::Join(timetable, std::move(junction));
}

void CheckJoinedSegments(const rail::Timetable& timetable) {
  const rail::Pools pools(timetable);
  for (const rail::Junction& junction : timetable.junctions) {
    const int tracks = pools.SizeOf(pools.PoolOf(junction.tracks.front().segment));
    if (tracks <= rail::kMaxTracksPerSegment) continue;
    throw InputError(fmt::format(
        "junction {}: the segments that it joins, directly or through other junctions, have {} "
        "tracks, each junction counting as one; the limit is {}",
        junction.id, tracks, rail::kMaxTracksPerSegment));
  }
}

void AddDiversion(const v1::Diversion& message, const FindById& find_segment,
                  const FindById& find_train, rail::Timetable& timetable) {
  Within("diversion " + message.id(), [&] {
    if (message.trains().empty()) throw InputError("it is offered to no trains");
    if (message.legs().empty()) throw InputError("it has no legs");
    const rail::Seconds cost = ToSeconds("cost", message.cost(), kMaxDiversionCost);
    for (const std::string& train : message.trains())
      OfferTo(find_train(train), message, cost, find_segment, timetable);
  });
}

}  // namespace meetpass::messages
