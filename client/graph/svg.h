#pragma once

#include <span>
#include <string>
#include <string_view>

namespace meetpass::graph {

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
