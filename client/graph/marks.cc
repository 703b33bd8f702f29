#include "client/graph/marks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

#include "proto/translation/event.h"
#include "proto/translation/lookup.h"
#include "proto/translation/schedule.h"
#include "solver/rail/routes.h"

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

constexpr double kAroundTrack = 3;

std::optional<Box> BoxOf(const Frame& frame, rail::SegmentIndex segment, rail::TrackIndex track,
                         Hours span) {
  const std::optional<int> place = frame.PlaceOf(segment);
  const rail::Seconds from = std::max(span.from, frame.hours().from);
  const rail::Seconds until = std::min(span.until, frame.hours().until);
  if (!place || from >= until) return std::nullopt;
  Frame::Band band = frame.BandAt(*place);
  if (frame.IsStation(*place)) {
    if (track != rail::kAnyTrack) band.top = band.bottom = frame.TrackY(*place, track);
    band = {band.top - kAroundTrack, band.bottom + kAroundTrack};
  }
  return Box{{frame.X(from), band.top}, {frame.X(until), band.bottom}};
}

// The middle of a movement, or in a station, the track at this time.
std::optional<Point> PointOf(const Frame& frame, const client::RunMovement& movement,
                             rail::Seconds in_station) {
  const std::optional<int> place = frame.PlaceOf(
      static_cast<rail::SegmentIndex>(movement.segment - frame.timetable().segments.data()));
  if (!place) return std::nullopt;
  const Point point =
      frame.IsStation(*place)
          ? Point{frame.X(in_station),
                  frame.TrackY(*place, translation::FindTrack(*movement.segment, movement.track))}
          : Point{frame.X((movement.start + movement.end) / 2), frame.BandAt(*place).middle()};
  if (point.x < 0 || point.x > frame.width()) return std::nullopt;
  return point;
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

std::vector<Area> FindAreas(const Frame& frame, const rail::Situation& situation) {
  const rail::Timetable& timetable = frame.timetable();
  std::vector<Area> areas;
  for (const rail::Event* event : situation.conditions()) {
    const auto add = [&](const style::Pen& pen, const auto& kind, rail::TrackIndex track,
                         const std::string& label) {
      const auto box = BoxOf(frame, kind.segment, track, {kind.from, kind.until});
      if (!box) return;
      areas.push_back(
          {&pen, *box,
           fmt::format("{} {}–{}", label, FormatMinute(kind.from), FormatMinute(kind.until)),
           translation::Describe(timetable, *event)});
    };
    if (const auto* slow = event->as<rail::SpeedRestriction>()) {
      add(style::kRestriction, *slow, rail::kAnyTrack, "Slow");
    } else if (const auto* closure = event->as<rail::Closure>()) {
      const auto& tracks = timetable.segments[closure->segment].tracks;
      add(style::kClosure, *closure, closure->track,
          closure->track == rail::kAnyTrack || tracks.size() == 1
              ? "Closed"
              : fmt::format("Track {} closed", Shorten(tracks[closure->track].id, 12)));
    }
  }
  return areas;
}

std::vector<Mark> FindMarks(const Frame& frame, const rail::Situation& situation,
                            const v1::Schedule& schedule, rail::TrainIndex train,
                            const client::TrainRun& run) {
  const rail::Train& timetabled = frame.timetable().trains[train];
  const auto taken = std::ranges::find(timetabled.diversions, run.diversion, &rail::Diversion::id);
  const rail::Route route =
      taken == timetabled.diversions.end()
          ? rail::kTimetabledRoute
          : static_cast<rail::Route>(taken - timetabled.diversions.begin()) + 1;
  std::vector<Mark> marks;
  for (const rail::Event* event : situation.news(train).events) {
    const auto* disturbance = event->as<rail::Disturbance>();
    if (disturbance == nullptr) continue;
    const rail::MovementIndex index = rail::Renumber(timetabled, disturbance->movement, route);
    if (index >= std::ssize(run.movements)) continue;
    const client::RunMovement& movement = run.movements[index];
    if (const auto at = PointOf(frame, movement, (movement.start + movement.end) / 2))
      marks.push_back(
          {&style::kDisturbance, *at, translation::Describe(frame.timetable(), *event)});
  }
  for (const v1::Instruction& instruction : schedule.instructions()) {
    if (instruction.timetabled_meet().empty() || instruction.train() != run.id) continue;
    const rail::Seconds time = client::ScheduledTime(instruction.time());
    for (const client::RunMovement& movement : run.movements) {
      if (movement.segment->id != instruction.segment() || movement.end != time) continue;
      if (const auto at = PointOf(frame, movement, time))
        marks.push_back({&style::kMovedMeet, *at, instruction.text()});
    }
  }
  return marks;
}

}  // namespace meetpass::graph
