#include "solver/checker/timetable_conflicts.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <iterator>
#include <memory>
#include <numeric>
#include <utility>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/separation.h"
#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::TrackSet;

// Rule 4.
TrackSet UsableTracks(const rail::Timetable& timetable, rail::Visit visit) {
  const auto& tracks = timetable.SegmentOf(visit).tracks;
  const rail::Direction direction = timetable.trains[visit.train].DirectionIn(visit.movement);
  TrackSet admitting = 0;
  for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
    if (tracks[track].Admits(direction)) admitting |= TrackSet{1} << track;
  }
  return admitting & timetable.MovementOf(visit).allowed;
}

// The named track, or else the only one that the movement may use, or else rail::kAnyTrack.
rail::TrackIndex SettledTrack(const rail::Timetable& timetable, rail::Visit visit) {
  const rail::TrackIndex named = timetable.MovementOf(visit).track;
  if (named != rail::kAnyTrack) return named;
  const TrackSet usable = UsableTracks(timetable, visit);
  return std::has_single_bit(usable) ? rail::TrackIndex{std::countr_zero(usable)} : rail::kAnyTrack;
}

Trains AsTimetabled(const rail::Timetable& timetable) {
  Trains trains;
  trains.reserve(timetable.trains.size());
  for (rail::TrainIndex index = 0; index < std::ssize(timetable.trains); ++index) {
    const rail::Train& train = timetable.trains[index];
    auto scheduled = std::make_shared<rail::ScheduledTrain>();
    scheduled->times.reserve(train.movements.size() + 1);
    scheduled->tracks.reserve(train.movements.size());
    for (rail::MovementIndex i = 0; i < std::ssize(train.movements); ++i) {
      scheduled->times.push_back(train.movements[i].start);
      scheduled->tracks.push_back(SettledTrack(timetable, {index, i}));
    }
    scheduled->times.push_back(train.movements.back().end);
    trains.push_back(std::move(scheduled));
  }
  return trains;
}

// Finds tracks in one segment for the movements that leave the choice open.
class Platforming {
 public:
  Platforming(const Occupancy& occupancy, rail::SegmentIndex segment)
      : occupancy_(occupancy), segment_(segment) {}

  // Takes movements in order of time. False if no choice of tracks for those taken so far leaves
  // one for this; the movement is then left out.
  bool Take(const Use& use) {
    if (use.start >= busy_until_) guests_.clear();
    Guest guest{.use = use, .rivals = {}};
    const TrackSet usable = UsableTracks(occupancy_.timetable(), {use.train, use.movement});
    const auto& tracks = occupancy_.timetable().segments[segment_].tracks;
    for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
      if ((usable >> track & 1U) != 0 &&
          std::ranges::none_of(occupancy_.UsesOn(segment_, track),
                               [&](const Use& named) { return Clash(use, named); })) {
        guest.open |= TrackSet{1} << track;
      }
    }
    if (guest.open == 0) return false;
    for (int i = 0; i < std::ssize(guests_); ++i) {
      if (Clash(use, guests_[i].use)) guest.rivals.push_back(i);
    }
    guests_.push_back(std::move(guest));
    if (!Rearrange()) {
      guests_.pop_back();
      return false;
    }
    busy_until_ = std::max(busy_until_, use.end + occupancy_.LongestGap(use));
    return true;
  }

  // The trains that are in the way of `use` on one track or another.
  std::vector<std::string> Rivals(const Use& use) const {
    std::vector<std::string> ids;
    const auto note = [&](const Use& other) {
      if (Clash(use, other)) ids.push_back(occupancy_.timetable().trains[other.train].id);
    };
    const auto& tracks = occupancy_.timetable().segments[segment_].tracks;
    for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
      std::ranges::for_each(occupancy_.UsesOn(segment_, track), note);
    }
    for (const Guest& guest : guests_) note(guest.use);
    return ids;
  }

 private:
  // The choice is NP-hard. A movement for which this many steps find no track is taken to have
  // none.
  static constexpr int kMostSteps = 20'000;

  struct Guest {
    Use use;
    TrackSet open = 0;        // Usable, and not held by a movement whose track is settled.
    std::vector<int> rivals;  // Earlier guests that cannot share its track.
    TrackSet track = 0;
  };

  bool Clash(const Use& a, const Use& b) const {
    const rail::Seconds gap = occupancy_.Gap(a, b);
    return a.train != b.train && b.start < a.end + gap && a.start < b.end + gap;
  }

  // Seats the last guest by backtracking from the present seating, which is the first that works
  // in lexicographic order, so that none before it needs another try.
  bool Rearrange() {
    std::vector<TrackSet> seating;
    seating.reserve(guests_.size());
    for (const Guest& guest : guests_) seating.push_back(guest.track);
    int i = static_cast<int>(guests_.size()) - 1;
    for (int step = 0; i >= 0 && i < std::ssize(guests_) && step < kMostSteps; ++step) {
      TrackSet untried = guests_[i].open;
      if (seating[i] != 0) untried &= ~(seating[i] | (seating[i] - 1));
      for (const int rival : guests_[i].rivals) untried &= ~seating[rival];
      seating[i] = untried & ~(untried - 1);
      i += untried == 0 ? -1 : 1;
    }
    if (i < std::ssize(guests_)) return false;
    for (i = 0; i < std::ssize(guests_); ++i) guests_[i].track = seating[i];
    return true;
  }

  const Occupancy& occupancy_;
  rail::SegmentIndex segment_;
  std::vector<Guest> guests_;  // Since the segment was last clear of them.
  rail::Seconds busy_until_ = 0;
};

// Rules 12 and 13.
void AddBrokenLinks(const rail::Timetable& timetable, Conflicts& conflicts) {
  for (const rail::Turnaround& turnaround : timetable.turnarounds) {
    const rail::Train& from = timetable.trains[turnaround.from];
    const rail::Train& to = timetable.trains[turnaround.to];
    if (to.movements.front().start >= from.movements.back().end + turnaround.least) continue;
    conflicts.Add([&] {
      return fmt::format(
          "train {} starts at {}, but its rolling stock ends train {} at {} and needs {} to turn",
          to.id, rail::FormatClockTime(to.movements.front().start), from.id,
          rail::FormatClockTime(from.movements.back().end), rail::FormatDuration(turnaround.least));
    });
  }
  for (const rail::PassengerConnection& connection : timetable.connections) {
    const rail::Seconds arrival = timetable.MovementOf(connection.from).start;
    const rail::Seconds departure = timetable.MovementOf(connection.to).end;
    if (departure >= arrival + connection.transfer) continue;
    conflicts.Add([&] {
      return fmt::format(
          "train {} leaves {} at {}, but its connection from {} arrives at {} and needs {}",
          timetable.trains[connection.to.train].id, NameOf(timetable.SegmentOf(connection.to)),
          rail::FormatClockTime(departure), timetable.trains[connection.from.train].id,
          rail::FormatClockTime(arrival), rail::FormatDuration(connection.transfer));
    });
  }
}

Conflicts AddConflicts(const rail::Timetable& timetable, Conflicts conflicts) {
  const Occupancy occupancy(timetable, AsTimetabled(timetable));
  const Facts no_events({std::shared_ptr<void>(), &timetable});  // Borrows the timetable.
  std::vector<rail::TrainIndex> trains(timetable.trains.size());
  std::iota(trains.begin(), trains.end(), 0);
  conflicts = FindConflicts(occupancy, no_events, trains, std::move(conflicts));

  std::vector<std::vector<Use>> unplaced(timetable.segments.size());
  for (rail::TrainIndex train = 0; train < std::ssize(timetable.trains); ++train) {
    const auto& movements = timetable.trains[train].movements;
    for (rail::MovementIndex i = 0; i < std::ssize(movements); ++i) {
      if (occupancy.TrackOf(train, i) != rail::kAnyTrack) continue;
      unplaced[movements[i].segment].push_back(occupancy.UseOf(train, i));
    }
  }
  for (rail::SegmentIndex segment = 0; segment < std::ssize(unplaced); ++segment) {
    std::sort(unplaced[segment].begin(), unplaced[segment].end());
    Platforming platforming(occupancy, segment);
    for (const Use& use : unplaced[segment]) {
      if (platforming.Take(use)) continue;
      conflicts.Add([&] {
        return fmt::format("train {} finds no free track in {} from {} to {}; in its way: {}",
                           timetable.trains[use.train].id, NameOf(timetable.segments[segment]),
                           rail::FormatClockTime(use.start), rail::FormatClockTime(use.end),
                           fmt::join(platforming.Rivals(use), ", "));
      });
    }
  }
  AddBrokenLinks(timetable, conflicts);
  return conflicts;
}

}  // namespace

std::vector<std::string> TimetableConflicts(const rail::Timetable& timetable) {
  return AddConflicts(timetable, {}).Lines();
}

void ForEachTimetableConflict(const rail::Timetable& timetable,
                              const std::function<void(const std::string&)>& listener) {
  AddConflicts(timetable, {.listener = listener});
}

}  // namespace meetpass::checker
