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

// A schedule's trains, and each track's uses in order of time. The trains must have the
// timetable's shape; a movement on rail::kAnyTrack holds no track. The timetable must outlive it.
class Occupancy {
 public:
  Occupancy(const rail::Timetable& timetable, Trains trains);

  // Puts `scheduled` in the train's place and returns what was there.
  std::shared_ptr<const rail::ScheduledTrain> Exchange(
      rail::TrainIndex train, std::shared_ptr<const rail::ScheduledTrain> scheduled);

  const rail::Timetable& timetable() const { return timetable_; }
  const Trains& trains() const { return trains_; }
  const std::vector<std::vector<Use>>& tracks() const { return tracks_; }

  // The position in tracks() of the track that a movement holds, or rail::kAnyTrack.
  int TrackOf(rail::TrainIndex train, rail::MovementIndex movement) const {
    const rail::TrackIndex track = trains_[train]->tracks[movement];
    if (track == rail::kAnyTrack) return rail::kAnyTrack;
    return first_track_[timetable_.trains[train].movements[movement].segment] + track;
  }

  Use UseOf(rail::TrainIndex train, rail::MovementIndex movement) const {
    const auto& times = trains_[train]->times;
    return {times[movement], times[movement + 1], train, movement};
  }

  std::span<const Use> UsesOn(rail::SegmentIndex segment, rail::TrackIndex track) const {
    return tracks_[first_track_[segment] + track];
  }

  // The other uses of a movement's track, on either side of it.
  struct Neighbours {
    std::span<const Use> before;
    std::span<const Use> after;
  };
  Neighbours Around(const Use& use) const;

  // Rule 5's safety time between two trains.
  rail::Seconds Gap(rail::TrainIndex first, rail::TrainIndex second) const {
    return timetable_.trains[first].direction == timetable_.trains[second].direction
               ? timetable_.safety.following
               : timetable_.safety.meeting;
  }
  rail::Seconds LongestGap() const {
    return std::max(timetable_.safety.following, timetable_.safety.meeting);
  }

 private:
  const rail::Timetable& timetable_;
  Trains trains_;
  std::vector<int> first_track_;  // By segment.
  std::vector<std::vector<Use>> tracks_;
};

}  // namespace meetpass::checker
