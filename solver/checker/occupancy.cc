#include "solver/checker/occupancy.h"

#include <iterator>
#include <numeric>
#include <utility>

namespace meetpass::checker {

Occupancy::Occupancy(const rail::Timetable& timetable, Trains trains)
    : timetable_(timetable), trains_(std::move(trains)) {
  int track_count = 0;
  first_track_.reserve(timetable.segments.size());
  for (const rail::Segment& segment : timetable.segments) {
    first_track_.push_back(track_count);
    track_count += static_cast<int>(segment.tracks.size()) + 1;
  }
  numbers_.resize(track_count);
  std::iota(numbers_.begin(), numbers_.end(), 0);
  for (const rail::Junction& junction : timetable.junctions) {
    const int number = NumberOf(junction.tracks[0].segment, junction.tracks[0].track);
    for (const auto [segment, track] : junction.tracks)
      numbers_[first_track_[segment] + track] = number;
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
  longest_.resize(track_count);
  for (int track = 0; track < track_count; ++track) tracks_[track].reserve(counts[track]);
  for_each_use([this](int track, rail::TrainIndex train, rail::MovementIndex movement) {
    const Use& use = tracks_[track].emplace_back(UseOf(train, movement));
    longest_[track] = std::max(longest_[track], use.end - use.start);
  });
  for (std::vector<Use>& uses : tracks_) std::sort(uses.begin(), uses.end());
}

void Occupancy::Put(rail::TrainIndex train, std::shared_ptr<const rail::ScheduledTrain> scheduled) {
  const auto old = std::exchange(trains_[train], std::move(scheduled));
  const rail::ScheduledTrain& run = *trains_[train];
  const auto track_in = [&](const rail::ScheduledTrain& any, rail::MovementIndex i) {
    return i < std::ssize(any.tracks) ? TrackIn(any, {train, i}) : rail::kAnyTrack;
  };
  const auto& movements = timetable_.trains[train].movements;
  for (rail::MovementIndex i = 0; i < std::ssize(movements); ++i) {
    if (const rail::TrackIndex old_track = track_in(*old, i); old_track != rail::kAnyTrack) {
      const Use use{old->times[i], old->times[i + 1], train, i};
      if (old_track == track_in(run, i) && use == UseOf(train, i)) continue;
      auto& uses = tracks_[NumberOf(movements[i].segment, old_track)];
      uses.erase(std::lower_bound(uses.begin(), uses.end(), use));
    }
    if (track_in(run, i) != rail::kAnyTrack) {
      const Use use = UseOf(train, i);
      const int track = TrackOf(train, i);
      auto& uses = tracks_[track];
      uses.insert(std::lower_bound(uses.begin(), uses.end(), use), use);
      longest_[track] = std::max(longest_[track], use.end - use.start);
    }
  }
}

std::span<const Use> Occupancy::UsesOn(rail::SegmentIndex segment, rail::TrackIndex track,
                                       rail::Seconds since) const {
  const int number = NumberOf(segment, track);
  const rail::SafetyTimes safety = timetable_.SafetyIn(segment);
  const rail::Seconds reach = since - longest_[number] - std::max(safety.meeting, safety.following);
  return {std::ranges::lower_bound(tracks_[number], reach, {}, &Use::start), tracks_[number].end()};
}

Occupancy::Neighbours Occupancy::Around(const Use& use) const {
  const int track = TrackOf(use.train, use.movement);
  if (track == rail::kAnyTrack) return {};
  const std::vector<Use>& uses = tracks_[track];
  const auto place = std::lower_bound(uses.begin(), uses.end(), use);
  const rail::Seconds reach = use.start - LongestGap(use) - longest_[track];
  auto first = place;
  while (first != uses.begin() && (first - 1)->start >= reach) --first;
  return {.before = {first, place}, .after = {place + 1, uses.end()}};
}

}  // namespace meetpass::checker
