#pragma once

#include "client/graph/frame.h"
#include "client/graph/svg.h"

namespace meetpass::graph {

// The paper that trains are drawn on: times across, stations and their tracks down. Returns the
// room that it takes with its margins.
Box DrawBackdrop(const Frame& frame, Svg& svg);

}  // namespace meetpass::graph
