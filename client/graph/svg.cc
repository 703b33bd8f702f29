#include "client/graph/svg.h"

#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <array>
#include <vector>

#include "proto/text/quoting.h"

namespace meetpass::graph {
namespace {

// XML has no way to write U+FFFE and U+FFFF.
std::string Escape(std::string_view text) {
  return absl::StrReplaceAll(
      text::Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\uFFFE", "\uFFFD"}, {"\uFFFF", "\uFFFD"}});
}

bool StartsCharacter(unsigned char byte) { return (byte & 0xC0U) != 0x80U; }

}  // namespace

void Svg::Open(std::string_view style, std::string_view title) {
  body_ += fmt::format("<g {}>", style);
  if (!title.empty()) body_ += fmt::format("<title>{}</title>", Escape(title));
  body_ += '\n';
}

void Svg::Close() { body_ += "</g>\n"; }

void Svg::Line(std::span<const Point> points, std::string_view style) {
  body_ += R"(<polyline points=")";
  for (const Point& point : points) body_ += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
  body_ += fmt::format("\" fill=\"none\" {}/>\n", style);
}

void Svg::Line(Point from, Point to, std::string_view style) { Line(std::array{from, to}, style); }

void Svg::Rectangle(Box box, std::string_view style) {
  body_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" {}/>)"
                       "\n",
                       box.from.x, box.from.y, box.to.x - box.from.x, box.to.y - box.from.y, style);
}

void Svg::Symbol(Point at, std::string_view path, std::string_view style) {
  body_ += fmt::format("<path d=\"M{:.1f},{:.1f} {}\" {}/>\n", at.x, at.y, path, style);
}

void Svg::Text(Point at, std::string_view text, std::string_view style, double degrees) {
  const std::string turn =
      degrees == 0
          ? ""
          : fmt::format(R"x( transform="rotate({:.1f} {:.1f} {:.1f})")x", degrees, at.x, at.y);
  body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{} {}>{}</text>\n", at.x, at.y, turn, style,
                       Escape(text));
}

void Svg::Caption(Point at, std::string_view text, std::string_view style, double degrees) {
  Text(at, text, fmt::format(R"({} stroke="#fff" stroke-width="3" paint-order="stroke")", style),
       degrees);
}

std::string Svg::Document(Box view, std::string_view title) const {
  return fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{2:.0f}" height="{3:.0f}" viewBox="{0:.0f} {1:.0f} {2:.0f} {3:.0f}" role="img"
     font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="12" fill="#1b2430" stroke-linejoin="round">
<title>{4}</title>
<style>@page {{ size: landscape; margin: 8mm }} @media print {{ :root {{ width: 100%; height: 100% }} }}</style>
<rect x="{0:.0f}" y="{1:.0f}" width="{2:.0f}" height="{3:.0f}" fill="#fff"/>
{5}</svg>
)",
      view.from.x, view.from.y, view.to.x - view.from.x, view.to.y - view.from.y, Escape(title),
      body_);
}

double TextWidth(std::string_view text, double font_size) {
  constexpr unsigned char kFirstWideScript = 0xE3;  // In UTF-8: Chinese, Japanese and Korean.
  double ems = 0;
  for (const unsigned char byte : text) {
    if (!StartsCharacter(byte)) continue;
    if (byte >= kFirstWideScript) {
      ems += 1;
    } else if (byte >= 'A' && byte <= 'Z') {
      ems += 0.74;
    } else {
      ems += byte == ' ' || byte == 'i' || byte == 'l' || byte == ',' ? 0.3 : 0.6;
    }
  }
  return ems * font_size;
}

std::string Shorten(std::string_view text, size_t most) {
  std::vector<size_t> starts;
  for (size_t i = 0; i < text.size(); ++i) {
    if (StartsCharacter(text[i])) starts.push_back(i);
  }
  if (starts.size() <= most) return std::string(text);
  return fmt::format("{}…{}", text.substr(0, starts[(most - 1) / 2]),
                     text.substr(starts[starts.size() - most / 2]));
}

}  // namespace meetpass::graph
