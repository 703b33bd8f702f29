#pragma once

// How trains may run, for the parts of the solver that work on the railway and not on a Problem.

#include "solver/rail/situation.h"

namespace meetpass::rail {

// The soonest that a movement which starts at `start` can end, with no other train in its way.
Seconds SoonestEnd(const Situation& situation, Visit visit, Seconds start);

// The tracks that the timetable lets a movement on its train's route use.
TrackSet OpenTracks(const Timetable& timetable, Visit visit);

inline bool SameWay(const Timetable& timetable, Visit a, Visit b) {
  return timetable.trains[a.train].DirectionIn(a.movement) ==
         timetable.trains[b.train].DirectionIn(b.movement);
}

// Whether a train could be put on a track of the segment that the timetable does not have.
bool MayHaveUnknownTrack(const Timetable& timetable, SegmentIndex segment);

// Rule 5's safety time between two movements in one segment or junction.
Seconds SafetyTime(const Timetable& timetable, Visit a, Visit b);

// The junction that a closure shuts, or null: that of the track which it picks out of several.
inline const Junction* JunctionClosedBy(const Timetable& timetable, const Closure& closure) {
  return closure.track != kAnyTrack && timetable.segments[closure.segment].tracks.size() > 1
             ? timetable.JunctionAt({closure.segment, closure.track})
             : nullptr;
}

inline bool Covers(const Timetable& timetable, const Closure& closure, Place place) {
  if (closure.segment == place.segment)
    return closure.track == kAnyTrack || closure.track == place.track;
  const Junction* junction = JunctionClosedBy(timetable, closure);
  return junction != nullptr && junction == timetable.JunctionAt(place);
}

// Whether the restriction applies to a run through the segment from `start` to `end`.
inline bool Slows(const SpeedRestriction& restriction, SegmentIndex segment, Seconds start,
                  Seconds end) {
  return restriction.segment == segment && start < restriction.until && end > restriction.from;
}

// The timetabled time of a train's move.
inline Seconds TimetabledAt(const Train& train, int move) {
  return move == 0 ? train.movements.front().start : train.movements[move - 1].end;
}

}  // namespace meetpass::rail
