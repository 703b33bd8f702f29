#pragma once

#include <vector>

#include "client/graph/frame.h"
#include "client/graph/svg.h"

namespace meetpass::graph {

// The paper that trains are drawn on: times across, stations and their tracks down. Returns the
// room that it takes with its margins.
Box DrawBackdrop(const Frame& frame, Svg& svg);

// Explains what a graph has, and no more. Each kind is listed once, in the order of its first use.
class Key {
 public:
  void AddLine(const style::Pen& pen);
  void AddArea(const style::Pen& pen);
  void AddSymbol(const style::Symbol& symbol);

  // Below `top`, in rows of at most this width. Returns its bottom.
  double Draw(double top, double width, Svg& svg) const;

 private:
  std::vector<const style::Pen*> lines_;
  std::vector<const style::Pen*> areas_;
  std::vector<const style::Symbol*> symbols_;
};

}  // namespace meetpass::graph
