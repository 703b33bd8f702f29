#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "client/graph/svg.h"

namespace meetpass::graph {

// Finds room for text along the lines of a graph. Tell it first of all that is drawn.
class Labeller {
 public:
  struct Spot {
    Point at;  // The middle of the baseline.
    double degrees = 0;
  };

  Labeller(double width, double height);

  // Text crosses as few lines as it can, and never a box.
  void Avoid(std::span<const Point> line);
  void Avoid(Box box);
  // Text would rather not lie between these heights.
  void Shun(double top, double bottom);

  // Where text of this size goes along the line: once, or more often on a long one, or nowhere if
  // it would cover other text wherever it went.
  std::vector<Spot> Place(std::span<const Point> line, double width, double height);

 private:
  // Null outside the graph.
  std::uint8_t* CellAt(Point point);

  size_t columns_;
  size_t rows_;
  std::vector<std::uint8_t> cells_;
  std::vector<bool> shunned_;  // By row.
};

}  // namespace meetpass::graph
