#pragma once

// How trains may run, for the parts of the solver that work on the railway and not on a Problem.

#include "solver/rail/situation.h"

namespace meetpass::live {

// The soonest that a movement which starts at `start` can end, with no other train in its way.
rail::Seconds SoonestEnd(const rail::Situation& situation, rail::Visit visit, rail::Seconds start);

// The tracks that the timetable lets a movement on its train's route use.
rail::TrackSet OpenTracks(const rail::Timetable& timetable, rail::Visit visit);

inline bool SameWay(const rail::Timetable& timetable, rail::Visit a, rail::Visit b) {
  return timetable.trains[a.train].DirectionIn(a.movement) ==
         timetable.trains[b.train].DirectionIn(b.movement);
}

// Whether a train could be put on a track of the segment that the timetable does not have.
bool MayHaveUnknownTrack(const rail::Timetable& timetable, rail::SegmentIndex segment);

// Rule 5's safety time between two movements in one segment or junction.
rail::Seconds SafetyTime(const rail::Timetable& timetable, rail::Visit a, rail::Visit b);

// The junction that a closure shuts, or null: that of the track which it picks out of several.
inline const rail::Junction* JunctionClosedBy(const rail::Timetable& timetable,
                                              const rail::Closure& closure) {
  return closure.track != rail::kAnyTrack && timetable.segments[closure.segment].tracks.size() > 1
             ? timetable.JunctionAt({closure.segment, closure.track})
             : nullptr;
}

inline bool Covers(const rail::Timetable& timetable, const rail::Closure& closure,
                   rail::Place place) {
  if (closure.segment == place.segment)
    return closure.track == rail::kAnyTrack || closure.track == place.track;
  const rail::Junction* junction = JunctionClosedBy(timetable, closure);
  return junction != nullptr && junction == timetable.JunctionAt(place);
}

// Whether the restriction applies to a run through the segment from `start` to `end`.
inline bool Slows(const rail::SpeedRestriction& restriction, rail::SegmentIndex segment,
                  rail::Seconds start, rail::Seconds end) {
  return restriction.segment == segment && start < restriction.until && end > restriction.from;
}

// The timetabled time of a train's move.
inline rail::Seconds TimetabledAt(const rail::Train& train, int move) {
  return move == 0 ? train.movements.front().start : train.movements[move - 1].end;
}

}  // namespace meetpass::live
