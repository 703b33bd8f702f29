#include "solver/checker/occupancy.h"

#include <iterator>
#include <utility>

namespace meetpass::checker {

Occupancy::Occupancy(const rail::Timetable& timetable, Trains trains)
    : timetable_(timetable), trains_(std::move(trains)) {
  int track_count = 0;
  first_track_.reserve(timetable.segments.size());
  for (const rail::Segment& segment : timetable.segments) {
    first_track_.push_back(track_count);
    track_count += static_cast<int>(segment.tracks.size());
  }

  const auto for_each_use = [this](const auto& visit) {
    for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      for (rail::MovementIndex i = 0; i < std::ssize(trains_[train]->tracks); ++i) {
        if (const int track = TrackOf(train, i); track != rail::kAnyTrack) visit(track, train, i);
      }
    }
  };
  std::vector<int> counts(track_count);
  for_each_use([&](int track, rail::TrainIndex, rail::MovementIndex) { ++counts[track]; });
  tracks_.resize(track_count);
  for (int track = 0; track < track_count; ++track) tracks_[track].reserve(counts[track]);
  for_each_use([this](int track, rail::TrainIndex train, rail::MovementIndex movement) {
    tracks_[track].push_back(UseOf(train, movement));
  });
  for (std::vector<Use>& uses : tracks_) std::sort(uses.begin(), uses.end());
}

std::shared_ptr<const rail::ScheduledTrain> Occupancy::Exchange(
    rail::TrainIndex train, std::shared_ptr<const rail::ScheduledTrain> scheduled) {
  const auto& movements = timetable_.trains[train].movements;
  for (rail::MovementIndex i = 0; i < std::ssize(movements); ++i) {
    const Use old_use = UseOf(train, i);
    const Use new_use{scheduled->times[i], scheduled->times[i + 1], train, i};
    const rail::TrackIndex old_track = trains_[train]->tracks[i];
    const rail::TrackIndex new_track = scheduled->tracks[i];
    if (old_use == new_use && old_track == new_track) continue;
    if (old_track != rail::kAnyTrack) {
      auto& uses = tracks_[first_track_[movements[i].segment] + old_track];
      uses.erase(std::lower_bound(uses.begin(), uses.end(), old_use));
    }
    if (new_track != rail::kAnyTrack) {
      auto& uses = tracks_[first_track_[movements[i].segment] + new_track];
      uses.insert(std::lower_bound(uses.begin(), uses.end(), new_use), new_use);
    }
  }
  return std::exchange(trains_[train], std::move(scheduled));
}

Occupancy::Neighbours Occupancy::Around(const Use& use) const {
  const int track = TrackOf(use.train, use.movement);
  if (track == rail::kAnyTrack) return {};
  const std::vector<Use>& uses = tracks_[track];
  const auto place = std::lower_bound(uses.begin(), uses.end(), use);
  return {.before = {uses.begin(), place}, .after = {place + 1, uses.end()}};
}

}  // namespace meetpass::checker
