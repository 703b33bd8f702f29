#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "solver/engine/solution.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"

namespace meetpass::day {

// One train's moves and tracks, to the tick.
struct Course {
  std::vector<engine::Instant> times;  // Empty for a cancelled train, as `tracks` is.
  std::vector<rail::TrackIndex> tracks;
  bool stranded = false;
  rail::Route route = rail::kTimetabledRoute;  // Only in a published course.
  std::vector<rail::MovementIndex> on_unknown_track;

  bool IsOnUnknownTrack(rail::MovementIndex movement) const {
    return std::ranges::binary_search(on_unknown_track, movement);
  }
  void PutOnUnknownTrack(rail::MovementIndex movement) {
    if (!IsOnUnknownTrack(movement))
      on_unknown_track.insert(std::ranges::lower_bound(on_unknown_track, movement), movement);
  }
  // Keeps only its first movements.
  void Truncate(int count) {
    tracks.resize(count);
    times.resize(count + 1);
    std::erase_if(on_unknown_track, [&](rail::MovementIndex i) { return i >= count; });
  }
  int movements() const { return static_cast<int>(tracks.size()); }
  rail::Seconds at(int move) const { return engine::ToSeconds(times[move]); }
  bool operator==(const Course&) const = default;
};

// The schedule in force.
struct Published {
  // Empty before the first schedule. So is the course of a train that it does not have.
  std::vector<Course> trains;
  std::optional<rail::Seconds> now;
};

// How far a train has got. Its course is exact for the moves that have happened. The others are as
// published, pushed later as far as the end of the commitment window, and never before `now`.
struct Progress {
  Course course;
  int happened = 0;  // Moves.
  int known = 0;     // Of those, the ones that reports leave in no doubt.
  int advised = 0;   // The moves that were published.
  bool overdue = false;
  bool taken_back = false;  // To presume more of its moves would lead to a deadlock.

  bool Started(rail::MovementIndex movement) const { return movement < happened; }
  bool Ended(rail::MovementIndex movement) const { return movement + 1 < happened; }
  bool Runs(rail::MovementIndex movement) const { return movement < course.movements(); }
  bool UnderWay() const { return happened > 0 && happened <= course.movements(); }
};

struct Past {
  std::vector<Progress> trains;
  // Each pair is reported on one track, facing each other.
  std::vector<std::pair<rail::TrainIndex, rail::TrainIndex>> head_on;
};

struct Evidence {
  const rail::Situation& situation;
  const rail::Settings& settings;
  const Published& published;
  // False if no new event can change the published past.
  bool reopens_past = true;
};

// Ways to read reports that would otherwise leave trains in a deadlock.
struct Readings {
  // A movement started by this time, though that is not reported.
  struct Entry {
    rail::Visit visit;
    rail::Seconds by = 0;
  };

  std::vector<Entry> entries;
  std::vector<rail::Visit> crossings;  // These are on unknown tracks.
};

// By how much two rounded reports may seem to overlap.
inline rail::Seconds ToleranceOf(const rail::Timetable& timetable) {
  return timetable.reporting ? 2 * timetable.reporting->rounding : 0;
}

// What a movement holds. A track that the timetable does not have comes after those that it has.
rail::Place HeldBy(const rail::Timetable& timetable, rail::Visit visit, const Course& course);

// Works out what has happened, as docs/model.md describes under "The past". No move of a train from
// its entry in `presumption_limits` on is presumed; that list may be shorter than the trains.
Past ReconstructPast(const Evidence& evidence, std::span<const int> presumption_limits = {},
                     const Readings& readings = {});

// Under the wall clock: whether a train's awaited move was due too long ago to be presumed.
// `due` and `end` are the published times of that move and of its last.
bool IsOverdue(const rail::Situation& situation, const rail::Settings& settings,
               rail::TrainIndex train, rail::Seconds due, rail::Seconds end);

}  // namespace meetpass::day
