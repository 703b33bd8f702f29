#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/rail/clock_time.h"

namespace meetpass::rail {

// Positions in Timetable::segments, Segment::tracks, Timetable::trains and Train::movements.
using SegmentIndex = std::int32_t;
using TrackIndex = std::int32_t;
using TrainIndex = std::int32_t;
using MovementIndex = std::int32_t;

inline constexpr TrackIndex kAnyTrack = -1;
inline constexpr int kMaxTracksPerSegment = 64;

enum class Direction : std::uint8_t { kEither, kEven, kOdd };
enum class SegmentKind : std::uint8_t { kStation, kConnection };

struct Track {
  std::string id;
  Direction direction = Direction::kEither;

  bool Admits(Direction train) const {
    return direction == Direction::kEither || direction == train;
  }
};

// A station, or the line between two: parallel tracks that hold one train each.
struct Segment {
  std::string id;
  std::string name;
  SegmentKind kind = SegmentKind::kStation;
  std::vector<Track> tracks;
};

// One train's use of one track of one segment.
struct Movement {
  SegmentIndex segment = 0;
  TrackIndex track = kAnyTrack;
  Seconds start = 0;
  Seconds end = 0;
};

struct Train {
  std::string id;
  Direction direction = Direction::kEven;  // Never kEither.
  std::vector<Movement> movements;
};

// How long a track stays empty between one train leaving it and the next entering it.
struct SafetyTimes {
  Seconds meeting = 0;
  Seconds following = 0;
};

// One day's reference timetable. The solver expects it to be well formed: every train has a
// movement, each starts when the one before it ends, and each has a track that admits the train.
// It need not be free of conflicts.
struct Timetable {
  std::string territory;
  SafetyTimes safety;
  std::vector<Segment> segments;
  std::vector<Train> trains;
};

}  // namespace meetpass::rail
