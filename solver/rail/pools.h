#pragma once

#include <cstdint>
#include <vector>

#include "solver/rail/timetable.h"

namespace meetpass::rail {

// Adds a junction of tracks that lie in no other.
void Join(Timetable& timetable, Junction junction);

// Segments that junctions join, directly or through others, form a pool, in which each track has a
// number and those of one junction have the same. Any other segment is a pool by itself, and its
// tracks keep their numbers. Costs nothing for a timetable with no junction.
class Pools {
 public:
  explicit Pools(const Timetable& timetable);

  // A pool is known by one of its segments.
  SegmentIndex PoolOf(SegmentIndex segment) const {
    return IsJoined(segment) ? pools_[segment] : segment;
  }
  bool IsJoined(SegmentIndex segment) const {
    return !numbers_.empty() && !numbers_[segment].empty();
  }
  // How many numbers a pool of several segments has. The rest of this class needs that to be at
  // most kMaxTracksPerSegment.
  int SizeOf(SegmentIndex pool) const { return sizes_[pool]; }

  // kAnyTrack stays as it is.
  int NumberOf(Place place) const {
    return IsJoined(place.segment) && place.track != kAnyTrack
               ? numbers_[place.segment][place.track]
               : int{place.track};
  }
  std::uint64_t NumbersOf(SegmentIndex segment, TrackSet tracks) const;
  TrackIndex TrackOf(SegmentIndex segment, int number) const;

 private:
  // By segment.
  std::vector<SegmentIndex> pools_;
  std::vector<int> sizes_;
  std::vector<std::vector<int>> numbers_;  // Empty for one that is not joined.
};

}  // namespace meetpass::rail
