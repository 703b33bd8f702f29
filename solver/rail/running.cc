#include "solver/rail/running.h"

#include <algorithm>

namespace meetpass::rail {

Seconds SoonestEnd(const Situation& situation, Visit visit, Seconds start) {
  const Movement& movement = situation.timetable()->MovementOf(visit);
  Seconds end = std::max({situation.Earliest(visit.train, visit.movement + 1),
                          start + situation.LeastDuration(visit),
                          situation.news(visit.train).hindrance(visit.movement).until});
  // To be slowed by one restriction may be to run into another.
  for (Seconds before = -1; before != end;) {
    before = end;
    for (const Event* event : situation.conditions()) {
      const auto* slow = event->as<SpeedRestriction>();
      if (slow != nullptr && Slows(*slow, movement.segment, start, end)) {
        end = std::max(end, start + situation.SlowDuration(visit, *slow));
      }
    }
  }
  return end;
}

TrackSet OpenTracks(const Timetable& timetable, Visit visit) {
  const Movement& movement = timetable.trains[visit.train].movements[visit.movement];
  const auto& tracks = timetable.segments[movement.segment].tracks;
  const Direction direction = timetable.trains[visit.train].DirectionIn(visit.movement);
  TrackSet open = 0;
  for (size_t track = 0; track < tracks.size(); ++track) {
    if (tracks[track].Admits(direction)) open |= TrackSet{1} << track;
  }
  return open & movement.allowed;
}

bool MayHaveUnknownTrack(const Timetable& timetable, SegmentIndex segment) {
  const std::vector<Track>& tracks = timetable.segments[segment].tracks;
  return tracks.size() < kMaxTracksPerSegment &&
         std::ranges::count(tracks, kNoJunction, &Track::junction) == std::ssize(tracks);
}

Seconds SafetyTime(const Timetable& timetable, Visit a, Visit b) {
  const SafetyTimes safety = timetable.SafetyIn(timetable.MovementOf(a).segment);
  return SameWay(timetable, a, b) ? safety.following : safety.meeting;
}

}  // namespace meetpass::rail
