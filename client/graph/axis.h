#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/rail/timetable.h"

// The distance axis of a train graph.
namespace meetpass::graph {

// Segments that follow each other, none of them twice.
using Path = std::vector<rail::SegmentIndex>;

// A few paths, along the ways that trains run, which between them have every segment and every step
// that a train or a diversion takes from one to the next. A timetable does not say where a segment
// lies that nothing runs on, so it is taken to follow the one that it is listed beside.
std::vector<Path> CoverNetwork(const rail::Timetable& timetable);

// Where a segment lies on an axis, in meters from its start. A station is a point: `from` equals
// `to`. A connection is longer than zero, and touches its neighbours. Two stations in a row have a
// gap between them.
struct Stretch {
  rail::SegmentIndex segment = 0;
  double from = 0;
  double to = 0;
  // That of most trains that run from `from` towards `to`. Go by it only where a train's movements
  // before and after this one do not tell which way it runs.
  rail::Direction forward = rail::Direction::kOdd;
};

// A route through the network that a person may choose to show.
struct Axis {
  std::string name;  // "Alder – Corve via Bramley". No two are the same.
  // The places at its ends. Where it ends in a connection "Ashby - Birch", that is "Ashby".
  std::string first_end;
  std::string last_end;
  std::vector<Stretch> stretches;  // In order; at least one, and no segment twice.
  // Every connection has a length in the timetable. Otherwise distances are estimated from running
  // times, and are not to be shown as figures.
  bool measured = false;
  std::int64_t movements = 0;  // Timetabled on it.

  double length() const { return stretches.back().to; }  // Zero for a lone station.
};

// The busiest first. A plain line has one. Every segment is on at least one, and any two that a
// train or a diversion runs one after the other are neighbours on at least one.
std::vector<Axis> FindAxes(const rail::Timetable& timetable);

}  // namespace meetpass::graph
