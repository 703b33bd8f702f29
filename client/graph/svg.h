#pragma once

#include <span>
#include <string>
#include <string_view>

namespace meetpass::graph {

// How a plot looks. No two things differ by colour alone, so that it prints in black and white.
namespace style {

// A kind of line or area: what the key calls it, its attributes, and the colour of its text.
struct Pen {
  std::string_view name;
  std::string_view attributes;
  std::string_view ink;
};

inline constexpr Pen kOnTime = {"On time", R"(stroke="#1f3a5f" stroke-width="1.3")", "#1f3a5f"};
inline constexpr Pen kLate = {"Late, with its worst delay",
                              R"(stroke="#c4261d" stroke-width="3.2")", "#b01e16"};
inline constexpr Pen kDiverted = {
    "Diverted", R"(stroke="#7a2fb0" stroke-width="2.4" stroke-dasharray="9 3")", "#7a2fb0"};
inline constexpr Pen kExtra = {
    "Extra train", R"(stroke="#0b7a4b" stroke-width="2.2" stroke-dasharray="9 3 2 3")", "#0b7a4b"};
inline constexpr Pen kTimetable = {"Timetable", R"(stroke="#98a2af" stroke-width="1.1")",
                                   "#59636f"};
inline constexpr Pen kTrack = {"Station track",
                               R"(stroke="#8b95a1" stroke-width="0.6" stroke-dasharray="4 4")", ""};
inline constexpr Pen kNow = {"Now", R"(stroke="#0a74da" stroke-width="1.6" stroke-dasharray="2 3")",
                             "#0a74da"};

inline constexpr Pen kDoubleTrack = {"Two or more tracks", R"(fill="#edf2f8")", ""};
inline constexpr Pen kClosure = {
    "Closure", R"x(fill="url(#hatching)" stroke="#8a1c14" stroke-width="1")x", "#8a1c14"};
inline constexpr Pen kRestriction = {
    "Speed restriction",
    R"(fill="#f5b301" fill-opacity="0.2" stroke="#9a6b00" stroke-dasharray="3 2")", "#7d5700"};
inline constexpr std::string_view kPatterns = R"x(<defs>
<pattern id="hatching" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="1.4" height="7" fill="#e8b9b5"/></pattern></defs>
)x";

struct Symbol {
  std::string_view name;
  std::string_view path;
  std::string_view attributes;
};

inline constexpr Symbol kDisturbance = {"Disturbance", "m0,-8 l7.5,13 h-15 z",
                                        R"(fill="#ffc933" stroke="#1b2430" stroke-width="1.2")"};
inline constexpr Symbol kMovedMeet = {"Moved meet", "m0,-11 l11,11 l-11,11 l-11,-11 z",
                                      R"(fill="none" stroke="#1b2430" stroke-width="1.4")"};
inline constexpr Symbol kOtherRoute = {"From or to another route",
                                       "m-3,0 a3,3 0 1 0 6,0 a3,3 0 1 0 -6,0",
                                       R"(fill="#fff" stroke="#1b2430" stroke-width="1.1")"};
inline constexpr Symbol kEndsEarly = {"Cut short or stranded", "m-5,-5 l10,10 m0,-10 l-10,10",
                                      R"(fill="none" stroke="#1b2430" stroke-width="2.2")"};

inline constexpr std::string_view kMuted = R"(fill="#5b6572")";

}  // namespace style

// In pixels, with y downwards.
struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  Point from;
  Point to;
};

// SVG elements in the order of painting. `text` and `title` may be anybody's, and stay text;
// `style` is attributes of our own. A title shows under the pointer.
class Svg {
 public:
  // A group, until the matching Close.
  void Open(std::string_view style, std::string_view title = "");
  void Close();

  void Line(std::span<const Point> points, std::string_view style = "");
  void Line(Point from, Point to, std::string_view style = "");
  void Rectangle(Box box, std::string_view style);
  // Path data around `at`, such as "m-4,0 h8".
  void Symbol(Point at, std::string_view path, std::string_view style);
  // `at` is on its baseline, and it is turned clockwise around that.
  void Text(Point at, std::string_view text, std::string_view style = "", double degrees = 0);
  // Text on a white ground, to be read over lines.
  void Caption(Point at, std::string_view text, std::string_view style, double degrees = 0);
  void Markup(std::string_view markup) { body_ += markup; }

  // A whole file that shows this part of the plane.
  std::string Document(Box view, std::string_view title) const;

 private:
  std::string body_;
};

// An estimate, since the font is the viewer's.
double TextWidth(std::string_view text, double font_size);

// With an ellipsis for its middle, if it has more characters than `most`.
std::string Shorten(std::string_view text, size_t most);

}  // namespace meetpass::graph
