#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/rail/clock_time.h"
#include "solver/rail/index.h"

namespace meetpass::rail {

// Positions in Timetable::segments, Segment::tracks, Timetable::trains and Train::movements.
using SegmentIndex = Index<struct Segment>;
using TrackIndex = Index<struct Track>;
using TrainIndex = Index<struct Train>;
using MovementIndex = Index<struct Movement>;

// A position in Timetable::junctions.
using JunctionIndex = Index<struct Junction>;
// Which way a train goes: as timetabled, or else by its diversion `route - 1`.
using Route = std::int32_t;

inline constexpr JunctionIndex kNoJunction = -1;
inline constexpr Route kTimetabledRoute = 0;
inline constexpr int kMaxDiversionsPerTrain = 8;
inline constexpr TrackIndex kAnyTrack = -1;
inline constexpr int kMaxTracksPerSegment = 64;
inline constexpr int kMaxWeight = 100;

// A bit for each track of a segment.
using TrackSet = std::uint64_t;
inline constexpr TrackSet kAllTracks = ~TrackSet{0};

enum class Direction : std::uint8_t { kEither, kEven, kOdd };
enum class SegmentKind : std::uint8_t { kStation, kConnection };
// Which moves of the trains that stop at a station are reported.
enum class ReportedMoves : std::uint8_t { kUnknown, kNone, kArrivals, kDepartures, kBoth };

struct Track {
  std::string id;
  Direction direction = Direction::kEither;
  JunctionIndex junction = kNoJunction;

  bool Admits(Direction train) const {
    return direction == Direction::kEither || direction == train;
  }
};

// How long a track stays empty between one train leaving it and the next entering it.
struct SafetyTimes {
  Seconds meeting = 0;
  Seconds following = 0;
};

// A station, or the line between two: parallel tracks that hold one train each.
struct Segment {
  std::string id;
  std::string name;
  SegmentKind kind = SegmentKind::kStation;
  std::vector<Track> tracks;
  std::optional<SafetyTimes> safety;  // In place of the timetable's.
  std::int64_t length_meters = 0;
  bool tracks_assumed = false;  // It may have one more.
  ReportedMoves reports = ReportedMoves::kUnknown;

  // What people call it.
  const std::string& label() const { return name.empty() ? id : name; }
};

// One track of one segment.
struct Place {
  SegmentIndex segment = 0;
  TrackIndex track = 0;

  auto operator<=>(const Place&) const = default;
};

// Tracks that hold one train at a time between them. They are in different segments, which have the
// same safety times.
struct Junction {
  std::string id;
  std::string name;
  std::vector<Place> tracks;  // Those whose `junction` is this one.

  const std::string& label() const { return name.empty() ? id : name; }
};

// One train's use of one track of one segment.
struct Movement {
  SegmentIndex segment = 0;
  TrackIndex track = kAnyTrack;
  Seconds start = 0;
  Seconds end = 0;
  Seconds slack = 0;  // How much of its length a late train can make up; negative if it loses time.
  TrackSet allowed = kAllTracks;
  bool reversed = false;  // It runs against the direction in which its train starts.
  bool may_end_early = false;
  Seconds usual_delay = 0;  // Of its end. Not negative unless it may end early.

  Seconds length() const { return end - start; }
  Seconds usual_end() const { return end + usual_delay; }
  bool operator==(const Movement&) const = default;
};

// Legs that a train may run in place of some of its movements, though not of its first or its last.
// The legs are timetabled backwards from where it rejoins, so the first may start before the
// movement before it ends.
struct Diversion {
  std::string id;
  MovementIndex fork = 0;  // How many movements come before those that it bypasses.
  std::vector<Movement> bypassed;
  std::vector<Movement> legs;
  Seconds cost = 0;

  // The first movement after the legs, on a train that takes them.
  MovementIndex rejoin() const { return fork + static_cast<int>(legs.size()); }
  bool operator==(const Diversion&) const = default;
};

// A MovementIndex goes on past `movements`, through those that are off the route: for each
// diversion its legs, or if it is the one taken, what it bypasses.
struct Train {
  std::string id;
  Direction direction = Direction::kEven;  // Never kEither.
  std::vector<Movement> movements;         // Of its route.
  int weight = 1;
  bool extra = false;  // It came as an event, and so has no diversions.
  Route route = kTimetabledRoute;
  std::vector<Diversion> diversions;

  // The one that it takes, or null.
  const Diversion* diversion() const {
    return route == kTimetabledRoute ? nullptr : &diversions[route - 1];
  }
  bool IsOnRoute(MovementIndex movement) const { return movement < std::ssize(movements); }
  bool IsLeg(MovementIndex movement) const {
    return diversion() && movement >= diversion()->fork && movement < diversion()->rejoin();
  }
  // On the route or off it.
  int CountMovements() const;
  const Movement& MovementAt(MovementIndex movement) const {
    return IsOnRoute(movement) ? movements[movement] : MovementOffRoute(movement);
  }
  const Movement& MovementOffRoute(MovementIndex movement) const;
  Direction DirectionIn(MovementIndex movement) const {
    if (!MovementAt(movement).reversed) return direction;
    return direction == Direction::kEven ? Direction::kOdd : Direction::kEven;
  }
  bool operator==(const Train&) const = default;
};

// One movement of one train.
struct Visit {
  TrainIndex train = 0;
  MovementIndex movement = 0;

  auto operator<=>(const Visit&) const = default;
};

// `to` starts no sooner than `least` after `from` has ended.
struct Turnaround {
  TrainIndex from = 0;
  TrainIndex to = 0;
  Seconds least = 0;
};

// `to` ends no sooner than `transfer` after `from` has started, unless that is more than
// `longest_wait` after its timetabled end. Both are in one segment.
struct PassengerConnection {
  Visit from;
  Visit to;
  Seconds transfer = 0;
  Seconds longest_wait = 0;
};

// How far position reports can be trusted; timetable.proto describes the fields.
struct Reporting {
  Seconds rounding = 0;
  Seconds latency = 0;
  Seconds most_early = 0;
};

// One day's reference timetable. The solver expects it to be well formed: it has a train, and every
// train has a movement. Each of those starts when the one before it ends, is in another segment
// than that one, and has an allowed track that admits it. A turnaround's `to` is timetabled to
// start later than its `from` starts, and no sooner than that ends. The timetable need not be free
// of conflicts.
//
// As given, it has every train on its timetabled route, and events are numbered by that. routes.h
// puts trains on other routes.
struct Timetable {
  std::string territory;
  SafetyTimes safety;
  std::vector<Segment> segments;
  std::vector<Train> trains;
  std::vector<Turnaround> turnarounds;
  std::vector<PassengerConnection> connections;
  std::vector<Junction> junctions;
  std::optional<Reporting> reporting;  // Without it, reports are exact, prompt and complete.
  Seconds reordering_threshold = 0;

  const Movement& MovementOf(Visit visit) const {
    return trains[visit.train].MovementAt(visit.movement);
  }
  const Segment& SegmentOf(Visit visit) const { return segments[MovementOf(visit).segment]; }
  SafetyTimes SafetyIn(SegmentIndex segment) const {
    return segments[segment].safety.value_or(safety);
  }
  // Null for a track that lies in none.
  const Junction* JunctionAt(Place place) const {
    const JunctionIndex junction = segments[place.segment].tracks[place.track].junction;
    return junction == kNoJunction ? nullptr : &junctions[junction];
  }
  // What a train on the track holds: the first track of its junction, or else the track itself.
  Place HeldAt(Place place) const {
    const Junction* junction = junctions.empty() ? nullptr : JunctionAt(place);
    return junction != nullptr ? junction->tracks.front() : place;
  }
};

}  // namespace meetpass::rail
