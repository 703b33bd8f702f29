#include "client/graph/plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <unordered_map>
#include <utility>
#include <vector>

#include "client/graph/backdrop.h"
#include "client/graph/labels.h"
#include "client/graph/marks.h"
#include "client/graph/svg.h"
#include "client/reports/summary_view.h"
#include "client/reports/train_run.h"
#include "proto/translation/lookup.h"

namespace meetpass::graph {
namespace {

using client::RunMovement;
using client::TrainRun;

constexpr size_t kLongestTrainId = 16;
constexpr double kLabelSize = 12;
constexpr double kLabelHeight = 9;
constexpr double kShortestLabelledPart = 200;
constexpr double kMargin = 24;

rail::SegmentIndex IndexOf(const rail::Timetable& timetable, const RunMovement& movement) {
  return static_cast<rail::SegmentIndex>(movement.segment - timetable.segments.data());
}

std::vector<Step> Scheduled(const rail::Timetable& timetable, const TrainRun& run) {
  std::vector<Step> steps;
  steps.reserve(run.movements.size());
  for (const RunMovement& movement : run.movements) {
    steps.push_back({IndexOf(timetable, movement),
                     translation::FindTrack(*movement.segment, movement.track), movement.start,
                     movement.end, movement.delay(), movement.diverted});
  }
  return steps;
}

// A track that is left open is the scheduled one, so that a punctual train is a single line.
std::vector<Step> Timetabled(const rail::Train& train, std::span<const Step> scheduled) {
  std::vector<Step> steps;
  for (const rail::Movement& movement : train.movements) {
    Step step{movement.segment, movement.track, movement.start, movement.end};
    if (const size_t i = steps.size(); step.track == rail::kAnyTrack && i < scheduled.size() &&
                                       scheduled[i].segment == step.segment) {
      step.track = scheduled[i].track;
    }
    steps.push_back(step);
  }
  return steps;
}

std::string TitleOf(const TrainRun& run) {
  if (run.movements.empty()) return fmt::format("Train {}: cancelled", run.id);
  const RunMovement& first = run.movements.front();
  const RunMovement& last = run.movements.back();
  return fmt::format("Train {}: {} {} to {} {}, {}", run.id, first.segment->label(),
                     rail::FormatClockTime(first.start), last.segment->label(),
                     rail::FormatClockTime(last.end),
                     last.delay() > 0 ? rail::FormatDuration(last.delay()) + " late" : "on time");
}

struct TrainLine {
  const style::Pen* pen = nullptr;
  std::vector<Point> points;
  std::string label;  // May be empty.
  std::string title;
};

class Plotter {
 public:
  Plotter(const rail::Situation& situation, const v1::Schedule& schedule, const Axis& axis,
          Hours hours)
      : situation_(situation),
        schedule_(schedule),
        frame_(*situation.timetable(), axis, hours),
        labeller_(frame_.width(), frame_.height()) {}

  std::string Draw(const v1::Timetable& timetable) && {
    AddTrains();
    svg_.Markup(style::kPatterns);
    const Box paper = DrawBackdrop(frame_, svg_);
    const std::vector<Area> areas = FindAreas(frame_, situation_);
    for (const Area& area : areas) {
      svg_.Open(R"(class="condition")", area.title);
      svg_.Rectangle(area.box, area.pen->attributes);
      svg_.Close();
      key_.AddArea(*area.pen);
    }
    DrawLines();
    AddRailway();
    DrawNow();
    for (const Mark& mark : marks_) DrawMark(mark);
    for (const Area& area : areas) DrawCaption(area);
    DrawLabels();
    const std::string title = DrawHeading(timetable, paper.from.y);
    const double bottom = key_.Draw(paper.to.y, frame_.width(), svg_);
    return svg_.Document({{paper.from.x - kMargin, paper.from.y - 52 - kMargin},
                          {paper.to.x + kMargin, bottom + kMargin}},
                         title);
  }

 private:
  void AddRailway() {
    key_.AddLine(style::kTrack);
    for (int place = 0; place < frame_.places(); ++place) {
      const Frame::Band band = frame_.BandAt(place);
      if (frame_.IsStation(place)) {
        labeller_.Shun(band.top, band.bottom);
      } else if (frame_.SegmentAt(place).tracks.size() > 1) {
        key_.AddArea(style::kDoubleTrack);
      }
    }
  }

  void AddTrains() {
    const rail::Timetable& timetable = frame_.timetable();
    std::unordered_map<std::string_view, rail::TrainIndex> indices;
    for (const rail::Train& train : timetable.trains) indices.emplace(train.id, indices.size());
    for (const TrainRun& run : client::ToRuns(timetable, schedule_)) {
      const auto found = indices.find(run.id);
      if (found == indices.end()) throw client::DayReplaced();
      if (run.extra && run.movements.empty()) continue;
      AddTrain(timetable.trains[found->second], run);
      for (Mark& mark : FindMarks(frame_, situation_, schedule_, found->second, run))
        marks_.push_back(std::move(mark));
    }
  }

  void AddTrain(const rail::Train& train, const TrainRun& run) {
    const std::vector<Step> steps = Scheduled(frame_.timetable(), run);
    const std::string id = Shorten(run.id, kLongestTrainId);
    std::string absence;
    if (!run.diversion.empty()) absence = id + " diverted";
    if (run.movements.empty()) absence = id + " cancelled";
    for (Trace& trace : TraceTrain(frame_, steps, train.direction)) {
      const style::Pen* pen = trace.delay >= kLate ? &style::kLate : &style::kOnTime;
      if (run.extra) pen = &style::kExtra;
      if (trace.diverted) pen = &style::kDiverted;
      if (trace.diverted) absence.clear();
      if (trace.joins) marks_.push_back({&style::kOtherRoute, trace.points.front(), TitleOf(run)});
      if (trace.leaves) marks_.push_back({&style::kOtherRoute, trace.points.back(), TitleOf(run)});
      if (trace.ends && run.status != v1::TRAIN_STATUS_UNSPECIFIED)
        marks_.push_back({&style::kEndsEarly, trace.points.back(), TitleOf(run)});
      if (pen == &style::kLate) SplitOffPunctualParts(trace, id, TitleOf(run));
      const rail::Seconds minutes = (trace.delay + rail::kMinute / 2) / rail::kMinute;
      lines_.push_back({pen, std::move(trace.points),
                        trace.delay >= kLate ? fmt::format("{} +{}′", id, minutes) : id,
                        TitleOf(run)});
    }
    for (Trace& trace : TraceTrain(frame_, Timetabled(train, steps), train.direction)) {
      lines_.push_back({&style::kTimetable, std::move(trace.points), absence,
                        fmt::format("Train {}, as timetabled", run.id)});
    }
  }

  void SplitOffPunctualParts(Trace& trace, const std::string& id, const std::string& title) {
    for (const auto& [left, right] : {std::pair(trace.points.front().x, trace.late_from),
                                      std::pair(trace.late_until, trace.points.back().x)}) {
      if (left >= right) continue;
      std::vector<Point> part = Clip(trace.points, left, right);
      const bool is_long = std::abs(part.back().y - part.front().y) > kShortestLabelledPart;
      lines_.push_back({&style::kOnTime, std::move(part), is_long ? id : "", title});
    }
    trace.points = Clip(trace.points, trace.late_from, trace.late_until);
  }

  // What departs from the timetable goes on top.
  void DrawLines() {
    for (const style::Pen* pen :
         {&style::kTimetable, &style::kOnTime, &style::kExtra, &style::kDiverted, &style::kLate}) {
      for (const TrainLine& line : lines_) {
        if (line.pen != pen) continue;
        svg_.Open(pen == &style::kTimetable ? R"(class="timetable")" : R"(class="train")",
                  line.title);
        svg_.Line(line.points, pen->attributes);
        svg_.Close();
        labeller_.Avoid(line.points);
        key_.AddLine(*pen);
      }
    }
  }

  void DrawNow() {
    const rail::Seconds now = client::ScheduledTime(schedule_.now());
    if (schedule_.now().empty() || now < frame_.hours().from || now > frame_.hours().until) return;
    const std::array<Point, 2> line = {{{frame_.X(now), 17}, {frame_.X(now), frame_.height()}}};
    svg_.Line(line, style::kNow.attributes);
    labeller_.Avoid(line);
    DrawCaption({frame_.X(now), 13}, "Now " + FormatMinute(now), style::kNow);
    key_.AddLine(style::kNow);
  }

  void DrawMark(const Mark& mark) {
    svg_.Open(R"(class="mark")", mark.title);
    svg_.Symbol(mark.at, mark.symbol->path, mark.symbol->attributes);
    svg_.Close();
    const double reach = mark.symbol == &style::kOtherRoute ? 1 : 8;
    labeller_.Avoid(
        Box{{mark.at.x - reach, mark.at.y - reach}, {mark.at.x + reach, mark.at.y + reach}});
    key_.AddSymbol(*mark.symbol);
  }

  void DrawCaption(const Area& area) {
    const bool fits = area.box.to.y - area.box.from.y > 2 * kLabelHeight;
    DrawCaption({(area.box.from.x + area.box.to.x) / 2,
                 fits ? (area.box.from.y + area.box.to.y + kLabelHeight) / 2 : area.box.from.y - 3},
                area.label, *area.pen);
  }

  void DrawCaption(Point at, const std::string& text, const style::Pen& pen) {
    const double half = TextWidth(text, kLabelSize) / 2 + 2;
    at.x = std::clamp(at.x, half, frame_.width() - half);
    svg_.Caption(at, text, LabelStyle(pen));
    labeller_.Avoid(Box{{at.x - half, at.y - kLabelHeight}, {at.x + half, at.y}});
  }

  static std::string LabelStyle(const style::Pen& pen) {
    return fmt::format(R"(fill="{}" font-size="{}" font-weight="bold" text-anchor="middle")",
                       pen.ink, kLabelSize);
  }

  void DrawLabels() {
    for (const style::Pen* pen :
         {&style::kLate, &style::kDiverted, &style::kExtra, &style::kOnTime, &style::kTimetable}) {
      for (const TrainLine& line : lines_) {
        if (line.pen != pen || line.label.empty()) continue;
        const double width = TextWidth(line.label, kLabelSize);
        for (const auto [at, degrees] : labeller_.Place(line.points, width, kLabelHeight))
          svg_.Caption(at, line.label, LabelStyle(*pen), degrees);
      }
    }
  }

  // Above `bottom`. Returns the title.
  std::string DrawHeading(const v1::Timetable& timetable, double bottom) {
    std::string title = timetable.name().empty() ? timetable.territory() : timetable.name();
    std::vector<std::string> facts = {Shorten(frame_.axis().name, 80)};
    if (!timetable.service_date().empty()) facts.push_back(timetable.service_date());
    if (schedule_.revision() > 0) facts.push_back(fmt::format("revision {}", schedule_.revision()));
    facts.push_back(client::FormatFigures(schedule_.summary()));
    facts.push_back(client::FormatQuality(schedule_.summary()));
    svg_.Text({0, bottom - 34}, Shorten(title, 100), R"(font-size="20" font-weight="bold")");
    svg_.Text({0, bottom - 12}, fmt::format("{}", fmt::join(facts, "  ·  ")),
              fmt::format(R"(font-size="13" xml:space="preserve" {})", style::kMuted));
    return title;
  }

  const rail::Situation& situation_;
  const v1::Schedule& schedule_;
  const Frame frame_;
  Labeller labeller_;
  Svg svg_;
  std::vector<TrainLine> lines_;
  std::vector<Mark> marks_;
  Key key_;
};

}  // namespace

Hours HoursOfTraffic(const rail::Timetable& timetable, const v1::Schedule& schedule,
                     const Axis& axis) {
  std::vector<bool> shown(timetable.segments.size());
  for (const Stretch& stretch : axis.stretches) shown[stretch.segment] = true;
  Hours hours = {std::numeric_limits<rail::Seconds>::max(), 0};
  const auto include = [&](rail::SegmentIndex segment, const auto& movement) {
    if (shown[segment])
      hours = {std::min(hours.from, movement.start), std::max(hours.until, movement.end)};
  };
  for (const rail::Train& train : timetable.trains) {
    for (const rail::Movement& movement : train.movements) include(movement.segment, movement);
  }
  for (const TrainRun& run : client::ToRuns(timetable, schedule)) {
    for (const RunMovement& movement : run.movements)
      include(IndexOf(timetable, movement), movement);
  }
  if (hours.from > hours.until) return {0, 24 * rail::kHour};
  const rail::Seconds from = hours.from / rail::kHour * rail::kHour;
  const rail::Seconds until = (hours.until + rail::kHour - 1) / rail::kHour * rail::kHour;
  return {from, std::max(until, from + rail::kHour)};
}

std::string Plot(const v1::Timetable& timetable, const rail::Situation& situation,
                 const v1::Schedule& schedule, const Axis& axis, Hours hours) {
  return Plotter(situation, schedule, axis, hours).Draw(timetable);
}

}  // namespace meetpass::graph
