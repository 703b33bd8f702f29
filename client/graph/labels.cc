#include "client/graph/labels.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

namespace meetpass::graph {
namespace {

constexpr double kCell = 3;
constexpr double kSpotSpacing = 8;
constexpr double kRepeatEvery = 700;
constexpr double kClearance = 4.5;  // Between a line and its text.
constexpr double kElbowRoom = 5;    // Other lines within this of a text might be taken for its own.
// Text as short as this stands upright: on its side, a 6 is a 9.
constexpr double kWidestUpright = 16;
// What a cell holds.
constexpr std::uint8_t kLine = 1;
constexpr std::uint8_t kText = 2;

// A line, by the distance along it.
class Walk {
 public:
  explicit Walk(std::span<const Point> points) : points_(points), distances_(1) {
    for (size_t i = 1; i < points.size(); ++i) {
      distances_.push_back(distances_.back() + std::hypot(points[i].x - points[i - 1].x,
                                                          points[i].y - points[i - 1].y));
    }
  }

  double length() const { return distances_.back(); }

  Point At(double distance) const {
    if (distance <= 0) return points_.front();
    if (distance >= length()) return points_.back();
    const size_t i = std::ranges::upper_bound(distances_, distance) - distances_.begin();
    const double part = (distance - distances_[i - 1]) / (distances_[i] - distances_[i - 1]);
    return {std::lerp(points_[i - 1].x, points_[i].x, part),
            std::lerp(points_[i - 1].y, points_[i].y, part)};
  }

 private:
  std::span<const Point> points_;
  std::vector<double> distances_;
};

// The room that a text takes beside a line.
struct Strip {
  Point foot;  // The middle of its baseline.
  double angle = 0;
  double width = 0;
  double height = 0;
  double bend = 0;  // How far the line strays from straight beside it.

  Point At(double along, double up) const {
    return {foot.x + along * std::cos(angle) + up * std::sin(angle),
            foot.y + along * std::sin(angle) - up * std::cos(angle)};
  }
  void ForEachPoint(double margin, const auto& visit) const {
    const int columns = static_cast<int>((width + 2 * margin) / (kCell - 1)) + 1;
    const int rows = static_cast<int>((height + 2 * margin) / (kCell - 1)) + 1;
    for (int column = 0; column <= columns; ++column) {
      for (int row = 0; row <= rows; ++row) {
        visit(At((width + 2 * margin) * (static_cast<double>(column) / columns - 0.5),
                 (height + 2 * margin) * row / rows - margin));
      }
    }
  }
};

// Parallel to the line around `distance`, and clear of it: above for a `tier` of 1, below for -1,
// and a line of text farther for 2 and -2.
Strip Beside(const Walk& walk, double distance, double width, double height, int tier) {
  constexpr int kSamples = 8;
  const Point from = walk.At(distance - width / 2);
  const Point to = walk.At(distance + width / 2);
  Strip strip{.foot = {(from.x + to.x) / 2, (from.y + to.y) / 2},
              .angle = std::atan2(to.y - from.y, to.x - from.x),
              .width = width,
              .height = height};
  double highest = 0;
  double lowest = 0;
  for (int i = 1; i < kSamples; ++i) {
    const Point point = walk.At(distance + width * (static_cast<double>(i) / kSamples - 0.5));
    const double up =
        (point.x - from.x) * std::sin(strip.angle) - (point.y - from.y) * std::cos(strip.angle);
    highest = std::max(highest, up);
    lowest = std::min(lowest, up);
  }
  strip.bend = highest - lowest;
  const double away = kClearance + (std::abs(tier) - 1) * (height + kCell);
  strip.foot = strip.At(0, tier > 0 ? highest + away : lowest - away - height);
  return strip;
}

}  // namespace

Labeller::Labeller(double width, double height)
    : columns_(static_cast<size_t>(width / kCell) + 1),
      rows_(static_cast<size_t>(height / kCell) + 1),
      cells_(columns_ * rows_),
      shunned_(rows_) {}

std::uint8_t* Labeller::CellAt(Point point) {
  if (point.x < 0 || point.y < 0) return nullptr;
  const auto column = static_cast<size_t>(point.x / kCell);
  const auto row = static_cast<size_t>(point.y / kCell);
  return column < columns_ && row < rows_ ? &cells_[row * columns_ + column] : nullptr;
}

void Labeller::Avoid(std::span<const Point> line) {
  const Walk walk(line);
  for (int step = 0; step <= walk.length(); step += 2) {
    if (std::uint8_t* const cell = CellAt(walk.At(step))) *cell |= kLine;
  }
}

void Labeller::Avoid(Box box) {
  const Strip strip{.foot = {(box.from.x + box.to.x) / 2, box.to.y},
                    .width = box.to.x - box.from.x,
                    .height = box.to.y - box.from.y};
  strip.ForEachPoint(0, [&](Point point) {
    if (std::uint8_t* const cell = CellAt(point)) *cell |= kText;
  });
}

void Labeller::Shun(double top, double bottom) {
  const size_t end = std::min(rows_, static_cast<size_t>(bottom / kCell) + 1);
  for (auto row = static_cast<size_t>(top / kCell); row < end; ++row) shunned_[row] = true;
}

std::vector<Labeller::Spot> Labeller::Place(std::span<const Point> line, double width,
                                            double height) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  const auto crowding = [&](const Strip& strip) {
    double cost = 0;
    strip.ForEachPoint(0, [&](Point point) {
      const std::uint8_t* const cell = CellAt(point);
      if (cell == nullptr || (*cell & kText) != 0) {
        cost = kNever;
      } else {
        cost += 3 * *cell + (shunned_[static_cast<size_t>(point.y / kCell)] ? 0.4 : 0);
      }
    });
    if (cost == kNever) return cost;
    strip.ForEachPoint(kElbowRoom, [&](Point point) {
      const std::uint8_t* const cell = CellAt(point);
      if (cell != nullptr && *cell != 0) cost += 0.3;
    });
    return cost;
  };
  const bool upright = width <= kWidestUpright;
  const double room = upright ? std::max(width, height) : height;
  const Walk walk(line);
  const int parts = std::max(1, static_cast<int>(std::lround(walk.length() / kRepeatEvery)));
  const double part_length = walk.length() / parts;
  const int spots = static_cast<int>(part_length / kSpotSpacing) + 1;
  std::vector<Spot> placed;
  for (int part = 0; part < parts; ++part) {
    std::optional<Strip> best;
    double least = kNever;
    for (int spot = 0; spot < spots; ++spot) {
      // Other things equal, above the line and a third of the way along.
      const double share = (spot + 0.5) / spots;
      for (const int tier : {1, -1, 2, -2}) {
        Strip strip = Beside(walk, (part + share) * part_length, width, room, tier);
        const double reach = width / 2 * std::cos(strip.angle) + 1;
        strip.foot.x = std::min(std::max(strip.foot.x, reach), (columns_ - 1) * kCell - reach);
        double cost = 2 * strip.bend + 12 * std::abs(share - 1.0 / 3) + (tier > 0 ? 0 : 8) +
                      40 * (std::abs(tier) - 1);
        if (cost < least) cost += crowding(strip);
        if (cost >= least) continue;
        best = strip;
        least = cost;
      }
    }
    if (!best) continue;
    best->ForEachPoint(1, [&](Point point) {
      if (std::uint8_t* const cell = CellAt(point)) *cell |= kText;
    });
    const Point middle = best->At(0, room / 2);
    placed.push_back(upright ? Spot{{middle.x, middle.y + height / 2}}
                             : Spot{best->foot, best->angle * 180 / std::numbers::pi});
  }
  return placed;
}

}  // namespace meetpass::graph
