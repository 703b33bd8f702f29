#pragma once

#include <vector>

#include "solver/rail/timetable.h"

namespace meetpass::graph {

// Segments that follow each other, none of them twice.
using Path = std::vector<rail::SegmentIndex>;

// A few paths, along the ways that trains run, which between them have every segment and every step
// that a train or a diversion takes from one to the next. A timetable does not say where a segment
// lies that nothing runs on, so it is taken to follow the one that it is listed beside.
std::vector<Path> CoverNetwork(const rail::Timetable& timetable);

}  // namespace meetpass::graph
