#include "client/graph/key.h"

#include <algorithm>

namespace meetpass::graph {
namespace {

template <typename Item>
void AddOnce(std::vector<const Item*>& items, const Item& item) {
  if (std::ranges::find(items, &item) == items.end()) items.push_back(&item);
}

}  // namespace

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
