#include "solver/live/running.h"

#include <algorithm>

namespace meetpass::live {

rail::Seconds SoonestEnd(const rail::Situation& situation, rail::Visit visit, rail::Seconds start) {
  const rail::Movement& movement = situation.timetable()->MovementOf(visit);
  rail::Seconds end = std::max({situation.Earliest(visit.train, visit.movement + 1),
                                start + situation.LeastDuration(visit),
                                situation.news(visit.train).hindrance(visit.movement).until});
  // To be slowed by one restriction may be to run into another.
  for (rail::Seconds before = -1; before != end;) {
    before = end;
    for (const rail::Event* event : situation.conditions()) {
      const auto* slow = event->as<rail::SpeedRestriction>();
      if (slow != nullptr && Slows(*slow, movement.segment, start, end)) {
        end = std::max(end, start + situation.SlowDuration(visit, *slow));
      }
    }
  }
  return end;
}

rail::TrackSet OpenTracks(const rail::Timetable& timetable, rail::Visit visit) {
  const rail::Movement& movement = timetable.trains[visit.train].movements[visit.movement];
  const auto& tracks = timetable.segments[movement.segment].tracks;
  const rail::Direction direction = timetable.trains[visit.train].DirectionIn(visit.movement);
  rail::TrackSet open = 0;
  for (size_t track = 0; track < tracks.size(); ++track) {
    if (tracks[track].Admits(direction)) open |= rail::TrackSet{1} << track;
  }
  return open & movement.allowed;
}

bool MayHaveUnknownTrack(const rail::Timetable& timetable, rail::SegmentIndex segment) {
  const std::vector<rail::Track>& tracks = timetable.segments[segment].tracks;
  return tracks.size() < rail::kMaxTracksPerSegment &&
         std::ranges::count(tracks, rail::kNoJunction, &rail::Track::junction) ==
             std::ssize(tracks);
}

rail::Seconds SafetyTime(const rail::Timetable& timetable, rail::Visit a, rail::Visit b) {
  const rail::SafetyTimes safety = timetable.SafetyIn(timetable.MovementOf(a).segment);
  return SameWay(timetable, a, b) ? safety.following : safety.meeting;
}

}  // namespace meetpass::live
