#include "client/graph/backdrop.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "client/graph/svg.h"

namespace meetpass::graph {
namespace {

constexpr size_t kLongestName = 42;
constexpr double kDiagramWidth = 30;  // Between the names and the graph.
constexpr double kFigureWidth = 40;   // Of kilometres.
constexpr double kTimesHeight = 22;

// The shortest round time that is this wide, and that `whole` is a multiple of.
rail::Seconds StepOf(const Frame& frame, double least_width, rail::Seconds whole) {
  constexpr std::array kMinutes = {1, 2, 5, 10, 30, 60, 120, 360, 720};
  for (const int minutes : kMinutes) {
    const rail::Seconds step = minutes * rail::kMinute;
    if (whole % step == 0 && frame.X(step) - frame.X(0) >= least_width) return step;
  }
  return whole;
}

void DrawTimes(const Frame& frame, Svg& svg) {
  const rail::Seconds labelled = StepOf(frame, 56, 24 * rail::kHour);
  const rail::Seconds ruled = StepOf(frame, 14, labelled);
  const Hours hours = frame.hours();
  svg.Open(R"(class="times" text-anchor="middle")");
  for (rail::Seconds time = (hours.from + ruled - 1) / ruled * ruled; time <= hours.until;
       time += ruled) {
    const double x = frame.X(time);
    const bool has_label = time % labelled == 0;
    const bool is_hour = has_label && time % rail::kHour == 0;
    const char* const light = has_label ? R"(stroke="#d5dae1")" : R"(stroke="#e9ecf0")";
    svg.Line({x, 0}, {x, frame.height()}, is_hour ? R"(stroke="#aeb6c1")" : light);
    if (!has_label) continue;
    for (const double y : {-7.0, frame.height() + 16})
      svg.Text({x, y}, FormatMinute(time), is_hour ? R"(font-weight="bold")" : style::kMuted);
  }
  svg.Close();
}

// The line as a diagram in the margin, with a stroke for each track up to three.
void DrawConnection(const Frame& frame, int place, Svg& svg) {
  const Frame::Band band = frame.BandAt(place);
  const rail::Segment& segment = frame.SegmentAt(place);
  const int strokes = std::min(3, static_cast<int>(segment.tracks.size()));
  svg.Open(R"(stroke="#1b2430" stroke-width="1.4")", segment.label());
  for (int i = 0; i < strokes; ++i) {
    const double x = -kDiagramWidth / 2 + (i - (strokes - 1) / 2.0) * 4;
    svg.Line({x, band.top}, {x, band.bottom});
  }
  if (place > 0 && !frame.IsStation(place - 1)) {
    svg.Line({-kDiagramWidth / 2 - 4, band.top}, {-kDiagramWidth / 2 + 4, band.top});
    svg.Line({0, band.top}, {frame.width(), band.top}, R"(stroke="#e1e5ea" stroke-width="0.8")");
  }
  svg.Close();
}

// Returns the width of the name.
double DrawName(const Frame& frame, const std::string& label, double y, double meters, bool bold,
                Svg& svg) {
  const std::string name = Shorten(label, kLongestName);
  const double baseline = y + 4;
  const double figures = frame.axis().measured ? kFigureWidth : 0;
  svg.Open(bold ? R"(font-weight="bold")" : R"(font-weight="normal")", label);
  svg.Text({-kDiagramWidth, baseline}, name, R"(text-anchor="end")");
  svg.Text({frame.width() + figures + 8, baseline}, name);
  svg.Close();
  if (frame.axis().measured) {
    svg.Text({frame.width() + figures - 2, baseline}, fmt::format("{:.1f}", meters / 1000),
             fmt::format(R"(text-anchor="end" font-size="11" {})", style::kMuted));
  }
  return TextWidth(name, 12);
}

// Those in which trains can meet have their names in bold.
double DrawStation(const Frame& frame, int place, Svg& svg) {
  const rail::Segment& segment = frame.SegmentAt(place);
  const Frame::Band band = frame.BandAt(place);
  const bool has_loop = segment.tracks.size() > 1;
  // Very many tracks would run together.
  const int every = 1 + static_cast<int>(segment.tracks.size() - 1) / 10;
  for (rail::TrackIndex track = 0; track < std::ssize(segment.tracks); ++track) {
    if (track % every != 0 && track + 1 < std::ssize(segment.tracks)) continue;
    const double y = frame.TrackY(place, track);
    svg.Line({0, y}, {frame.width(), y}, style::kTrack.attributes);
  }
  svg.Rectangle(
      {{-kDiagramWidth / 2 - 7, band.top - 1.5}, {-kDiagramWidth / 2 + 7, band.bottom + 1.5}},
      R"(fill="#1b2430")");
  return DrawName(frame, segment.label(), band.middle(), frame.axis().stretches[place].from,
                  has_loop, svg);
}

template <typename Item>
void AddOnce(std::vector<const Item*>& items, const Item& item) {
  if (std::ranges::find(items, &item) == items.end()) items.push_back(&item);
}

}  // namespace

Box DrawBackdrop(const Frame& frame, Svg& svg) {
  const Axis& axis = frame.axis();
  const int last = frame.places() - 1;
  for (int place = 0; place <= last; ++place) {
    if (frame.IsStation(place) || frame.SegmentAt(place).tracks.size() < 2) continue;
    const Frame::Band band = frame.BandAt(place);
    svg.Rectangle({{0, band.top}, {frame.width(), band.bottom}}, style::kDoubleTrack.attributes);
  }
  DrawTimes(frame, svg);

  svg.Open(R"(class="line")");
  double widest = 0;
  const auto draw_open_end = [&](const std::string& name, double y, double meters) {
    svg.Line({0, y}, {frame.width(), y}, R"(stroke="#aeb6c1" stroke-width="0.8")");
    widest = std::max(widest, DrawName(frame, name, y, meters, /*bold=*/false, svg));
  };
  if (!frame.IsStation(0)) draw_open_end(axis.first_end, frame.BandAt(0).top, 0);
  if (!frame.IsStation(last))
    draw_open_end(axis.last_end, frame.BandAt(last).bottom, axis.length());
  for (int place = 0; place <= last; ++place) {
    if (frame.IsStation(place)) {
      widest = std::max(widest, DrawStation(frame, place, svg));
    } else {
      DrawConnection(frame, place, svg);
    }
  }
  if (axis.measured) {
    svg.Text({frame.width() + kFigureWidth - 2, 14}, "km",
             fmt::format(R"(text-anchor="end" font-size="11" {})", style::kMuted));
  }
  svg.Close();
  svg.Rectangle({{0, 0}, {frame.width(), frame.height()}}, R"(fill="none" stroke="#5b6572")");
  return {{-kDiagramWidth - widest, -kTimesHeight},
          {frame.width() + (axis.measured ? kFigureWidth : 0) + 8 + widest,
           frame.height() + kTimesHeight}};
}

void Key::AddLine(const style::Pen& pen) { AddOnce(lines_, pen); }
void Key::AddArea(const style::Pen& pen) { AddOnce(areas_, pen); }
void Key::AddSymbol(const style::Symbol& symbol) { AddOnce(symbols_, symbol); }

double Key::Draw(double top, double width, Svg& svg) const {
  constexpr double kHalfSample = 14;
  constexpr double kIndent = 2 * kHalfSample + 8;
  Point next = {0, top + 22};
  // Writes a name, and returns the middle of the room for its sample.
  const auto add = [&](std::string_view name) {
    const double needed = kIndent + TextWidth(name, 12);
    if (next.x + needed > width) next = {0, next.y + 24};
    svg.Text({next.x + kIndent, next.y + 4}, name);
    const Point sample = {next.x + kHalfSample, next.y};
    next.x += needed + 16;
    return sample;
  };
  svg.Open(R"(class="key")");
  for (const style::Pen* pen : lines_) {
    const auto [x, y] = add(pen->name);
    svg.Line({x - kHalfSample, y}, {x + kHalfSample, y}, pen->attributes);
  }
  for (const style::Pen* pen : areas_) {
    const auto [x, y] = add(pen->name);
    svg.Rectangle({{x - kHalfSample, y - 7}, {x + kHalfSample, y + 7}}, pen->attributes);
  }
  for (const style::Symbol* symbol : symbols_)
    svg.Symbol(add(symbol->name), symbol->path, symbol->attributes);
  svg.Close();
  return next.y + 8;
}

}  // namespace meetpass::graph
