#pragma once

#include <span>
#include <vector>

#include "client/graph/frame.h"

namespace meetpass::graph {

inline constexpr rail::Seconds kLate = rail::kMinute;

// A movement, timetabled or scheduled.
struct Step {
  rail::SegmentIndex segment = 0;
  rail::TrackIndex track = rail::kAnyTrack;
  rail::Seconds start = 0;
  rail::Seconds end = 0;
  rail::Seconds delay = 0;
  bool diverted = false;
};

// A train's line for as long as it stays on the axis and within the hours.
struct Trace {
  std::vector<Point> points;  // At least two, from left to right.
  rail::Seconds delay = 0;    // The worst.
  // The x at which its first late movement starts, and its last one ends.
  double late_from = 0;
  double late_until = 0;
  bool diverted = false;
  bool joins = false;   // At its first point, the train comes from another route.
  bool leaves = false;  // At its last, it goes off to one.
  bool ends = false;    // Its last point is the end of its run.
};

std::vector<Trace> TraceTrain(const Frame& frame, std::span<const Step> steps,
                              rail::Direction direction);

// The part between two values of x, of a line that runs from left to right.
std::vector<Point> Clip(std::span<const Point> points, double left, double right);

}  // namespace meetpass::graph
