#pragma once

#include <cstdint>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/railway.h"

// The draft's trips as movements on a railway.
namespace meetpass::importing {

// The stations in the railway's order, and then the blocks of each section in the down direction.
using SegmentIndex = std::int32_t;
using TripIndex = std::int32_t;

inline constexpr SectionIndex kNoSection = -1;
inline constexpr int kNoCall = -1;

// A movement, but for its times.
struct Step {
  SegmentIndex segment = 0;
  SectionIndex section = kNoSection;  // None at a station.
  bool down = true;                   // At a station, as the train arrives.
  int call = kNoCall;
  double share = 0;         // Of the time between two published ones; relative to the others'.
  rail::Seconds least = 0;  // How quickly it could plausibly be done.

  bool at_station() const { return section == kNoSection; }
};

// When a train enters a segment or leaves its last.
struct Move {
  rail::Seconds time = 0;
  bool published = false;
};

struct Course {
  std::vector<Step> steps;
  std::vector<Move> moves;  // One more than the steps.

  // The time for this move by which the train runs evenly from the last to the next published one.
  rail::Seconds EvenTime(size_t move) const;
};

// One step of one course.
struct Visit {
  TripIndex trip = 0;
  int step = 0;

  auto operator<=>(const Visit&) const = default;
};

struct Courses {
  std::vector<Course> of_trips;
  std::vector<SegmentIndex> first_blocks;  // By section, with the number of segments after them.

  size_t segments() const { return first_blocks.back(); }
  const Step& StepOf(Visit visit) const { return of_trips[visit.trip].steps[visit.step]; }
};

// With every train running evenly between its published times. Throws as PathsOf does.
Courses LayOut(const Draft& draft, const Railway& railway);

const Capacity& CapacityFor(const Railway& railway, const Step& step);

}  // namespace meetpass::importing
