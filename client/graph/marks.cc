#include "client/graph/marks.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "solver/messages/event.h"
#include "solver/messages/lookup.h"
#include "solver/messages/schedule.h"
#include "solver/rail/routes.h"

namespace meetpass::graph {
namespace {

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
                  frame.TrackY(*place, messages::FindTrack(*movement.segment, movement.track))}
          : Point{frame.X((movement.start + movement.end) / 2), frame.BandAt(*place).middle()};
  if (point.x < 0 || point.x > frame.width()) return std::nullopt;
  return point;
}

}  // namespace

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
           messages::Describe(timetable, *event)});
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
      marks.push_back({&style::kDisturbance, *at, messages::Describe(frame.timetable(), *event)});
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
