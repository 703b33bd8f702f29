#include "client/graph/trace.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace meetpass::graph {
namespace {

// `before` and `after` are the places that the train comes from and goes to, if they are next to
// this one on the axis. A line runs straight to and from a station's track.
void AddConnection(const Frame& frame, const Step& step, rail::Direction direction,
                   std::optional<int> before, std::optional<int> after, Trace& trace) {
  const int place = *frame.PlaceOf(step.segment);
  const Frame::Band band = frame.BandAt(place);
  bool enters_top = frame.axis().stretches[place].forward == direction;
  if (after) enters_top = *after > place;
  if (before) enters_top = *before < place;
  const bool leaves_top = after ? *after < place : !enters_top;
  if (!before) trace.points.push_back({frame.X(step.start), enters_top ? band.top : band.bottom});
  if (enters_top == leaves_top)
    trace.points.push_back({(frame.X(step.start) + frame.X(step.end)) / 2, band.middle()});
  if (!after || !frame.IsStation(*after))
    trace.points.push_back({frame.X(step.end), leaves_top ? band.top : band.bottom});
}

}  // namespace

std::vector<Point> Clip(std::span<const Point> points, double left, double right) {
  std::vector<Point> inside;
  for (size_t i = 0; i < points.size(); ++i) {
    const Point to = points[i];
    for (const double edge : {left, right}) {
      if (i == 0 || points[i - 1].x >= edge || to.x <= edge) continue;
      const Point from = points[i - 1];
      inside.push_back({edge, from.y + (to.y - from.y) * (edge - from.x) / (to.x - from.x)});
    }
    if (to.x >= left && to.x <= right) inside.push_back(to);
  }
  return inside;
}

std::vector<Trace> TraceTrain(const Frame& frame, std::span<const Step> steps,
                              rail::Direction direction) {
  const Hours hours = frame.hours();
  std::vector<Trace> traces;
  Trace trace;
  for (size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    const std::optional<int> place = frame.PlaceOf(step.segment);
    if (!place) continue;
    const auto neighbour = [&](size_t other) {
      const auto its = other < steps.size() ? frame.PlaceOf(steps[other].segment) : std::nullopt;
      return its && std::abs(*its - *place) == 1 ? its : std::nullopt;
    };
    const std::optional<int> before = i > 0 ? neighbour(i - 1) : std::nullopt;
    const std::optional<int> after = neighbour(i + 1);
    if (!before) trace = {.joins = i > 0 && step.start >= hours.from};
    if (frame.IsStation(*place)) {
      const double y = frame.TrackY(*place, step.track);
      trace.points.insert(trace.points.end(), {{frame.X(step.start), y}, {frame.X(step.end), y}});
    } else {
      AddConnection(frame, step, direction, before, after, trace);
    }
    if (step.end >= hours.from && step.start <= hours.until) {
      if (step.delay >= kLate && trace.delay < kLate) trace.late_from = frame.X(step.start);
      if (step.delay >= kLate) trace.late_until = frame.X(step.end);
      trace.delay = std::max(trace.delay, step.delay);
      trace.diverted = trace.diverted || step.diverted;
    }
    if (after) continue;
    trace.leaves = i + 1 < steps.size() && step.end <= hours.until;
    trace.ends = i + 1 == steps.size() && step.end <= hours.until;
    trace.points = Clip(trace.points, 0, frame.width());
    if (trace.points.size() >= 2) traces.push_back(std::exchange(trace, {}));
  }
  return traces;
}

}  // namespace meetpass::graph
