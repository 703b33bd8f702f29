#pragma once

#include <algorithm>
#include <compare>
#include <memory>
#include <span>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

using Trains = std::vector<std::shared_ptr<const rail::ScheduledTrain>>;

// A movement as its track sees it.
struct Use {
  rail::Seconds start = 0;
  rail::Seconds end = 0;
  rail::TrainIndex train = 0;
  rail::MovementIndex movement = 0;

  auto operator<=>(const Use&) const = default;
};

// A schedule's trains, and each track's uses in order of time. The tracks of a junction are one
// track here, and each segment has one more after its last, for rule 18. No train may have more
// movements than its timetable; one on rail::kAnyTrack holds no track. The timetable must outlive
// it.
class Occupancy {
 public:
  Occupancy(const rail::Timetable& timetable, Trains trains);

  // Puts `scheduled` in the train's place.
  void Put(rail::TrainIndex train, std::shared_ptr<const rail::ScheduledTrain> scheduled);

  const rail::Timetable& timetable() const { return timetable_; }
  const Trains& trains() const { return trains_; }

  // The number, among all tracks, of the one that a movement holds, or rail::kAnyTrack.
  int TrackOf(rail::TrainIndex train, rail::MovementIndex movement) const {
    const rail::TrackIndex track = TrackIn(*trains_[train], {train, movement});
    if (track == rail::kAnyTrack) return rail::kAnyTrack;
    return NumberOf(timetable_.trains[train].movements[movement].segment, track);
  }

  Use UseOf(rail::TrainIndex train, rail::MovementIndex movement) const {
    const auto& times = trains_[train]->times;
    return {times[movement], times[movement + 1], train, movement};
  }

  // Leaves out some that end more than a safety time before `since`.
  std::span<const Use> UsesOn(rail::SegmentIndex segment, rail::TrackIndex track,
                              rail::Seconds since = 0) const;

  // The other uses of a movement's track, on either side of it. Those before it leave out some that
  // end more than a safety time before it starts.
  struct Neighbours {
    std::span<const Use> before;
    std::span<const Use> after;
  };
  Neighbours Around(const Use& use) const;

  bool AreOpposed(const Use& a, const Use& b) const {
    return timetable_.trains[a.train].DirectionIn(a.movement) !=
           timetable_.trains[b.train].DirectionIn(b.movement);
  }
  // Rule 5's safety time between two uses of one track.
  rail::Seconds Gap(const Use& a, const Use& b) const {
    return AreOpposed(a, b) ? SafetyOf(a).meeting : SafetyOf(a).following;
  }
  rail::Seconds LongestGap(const Use& use) const {
    const rail::SafetyTimes safety = SafetyOf(use);
    return std::max(safety.following, safety.meeting);
  }

 private:
  rail::TrackIndex TrackIn(const rail::ScheduledTrain& run, rail::Visit visit) const {
    return std::ranges::binary_search(run.on_unknown_track, visit.movement)
               ? static_cast<rail::TrackIndex>(timetable_.SegmentOf(visit).tracks.size())
               : run.tracks[visit.movement];
  }
  int NumberOf(rail::SegmentIndex segment, rail::TrackIndex track) const {
    return numbers_[first_track_[segment] + track];
  }
  rail::SafetyTimes SafetyOf(const Use& use) const {
    return timetable_.SafetyIn(timetable_.trains[use.train].movements[use.movement].segment);
  }

  const rail::Timetable& timetable_;
  Trains trains_;
  std::vector<int> first_track_;  // By segment: its place in `numbers_`.
  std::vector<int> numbers_;
  std::vector<std::vector<Use>> tracks_;
  std::vector<rail::Seconds> longest_;  // By track: no use of it lasts longer.
};

}  // namespace meetpass::checker
