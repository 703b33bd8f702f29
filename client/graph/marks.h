#pragma once

#include <span>
#include <string>
#include <vector>

#include "client/graph/frame.h"
#include "client/graph/svg.h"
#include "client/reports/train_run.h"
#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/situation.h"

// What a graph shows besides its trains. Only what lies in the frame is listed.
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

// A closure or a speed restriction.
struct Area {
  const style::Pen* pen = nullptr;
  Box box;
  std::string label;
  std::string title;
};

std::vector<Area> FindAreas(const Frame& frame, const rail::Situation& situation);

struct Mark {
  const style::Symbol* symbol = nullptr;
  Point at;
  std::string title;
};

// The disturbances of one train, and the meets that it is held for away from the timetable's.
std::vector<Mark> FindMarks(const Frame& frame, const rail::Situation& situation,
                            const v1::Schedule& schedule, rail::TrainIndex train,
                            const client::TrainRun& run);

}  // namespace meetpass::graph
