#include "solver/rail/pools.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace meetpass::rail {

void Join(Timetable& timetable, Junction junction) {
  for (const auto [segment, track] : junction.tracks) {
    timetable.segments[segment].tracks[track].junction =
        static_cast<JunctionIndex>(timetable.junctions.size());
  }
  timetable.junctions.push_back(std::move(junction));
}

Pools::Pools(const Timetable& timetable) {
  if (timetable.junctions.empty()) return;
  pools_.resize(timetable.segments.size());
  sizes_.resize(pools_.size());
  numbers_.resize(pools_.size());
  std::vector<int> of_junctions(timetable.junctions.size(), -1);
  for (const Junction& first : timetable.junctions) {
    const SegmentIndex pool = first.tracks.front().segment;
    for (std::vector<SegmentIndex> open = {pool}; !open.empty();) {
      const SegmentIndex segment = open.back();
      open.pop_back();
      if (IsJoined(segment)) continue;
      pools_[segment] = pool;
      for (const Track& track : timetable.segments[segment].tracks) {
        if (track.junction != kNoJunction && of_junctions[track.junction] < 0) {
          of_junctions[track.junction] = sizes_[pool]++;
          for (const Place place : timetable.junctions[track.junction].tracks)
            open.push_back(place.segment);
        }
        numbers_[segment].push_back(track.junction == kNoJunction ? sizes_[pool]++
                                                                  : of_junctions[track.junction]);
      }
    }
  }
}

std::uint64_t Pools::NumbersOf(SegmentIndex segment, TrackSet tracks) const {
  if (!IsJoined(segment)) return tracks;
  std::uint64_t numbers = 0;
  for (; tracks != 0; tracks &= tracks - 1)
    numbers |= std::uint64_t{1} << numbers_[segment][std::countr_zero(tracks)];
  return numbers;
}

TrackIndex Pools::TrackOf(SegmentIndex segment, int number) const {
  if (!IsJoined(segment) || number == kAnyTrack) return number;
  return static_cast<TrackIndex>(std::ranges::find(numbers_[segment], number) -
                                 numbers_[segment].begin());
}

}  // namespace meetpass::rail
