#pragma once

#include <span>
#include <vector>

#include "solver/rail/situation.h"

// What a Situation makes of one train's position reports, under Timetable::reporting.
namespace meetpass::rail {

// Whether a contradiction between two reports of the train leads to one of them being set aside.
// Otherwise the later is refused.
bool MayBeSetAside(const Timetable& timetable, const Position& one, const Position& other);

// The reports among a train's events that cannot be true: those that are too early, and then, for
// as long as some contradict each other, the one that contradicts most. The latest in the log loses
// a tie. Events other than the `suspects` must be known to be sound together.
std::vector<TrainNews::SetAside> SetAsideReports(const Timetable& timetable,
                                                 std::span<const Event* const> events,
                                                 std::span<const Event* const> suspects);

// How the train can run from its last report on; nothing if it has none.
std::vector<TrainNews::Pace> PacesOf(const Timetable& timetable, TrainIndex train,
                                     const TrainNews& news);

// Where a move would be reported: on leaving a station, or else on entering a segment. A feed may
// know only of stops, so the trains that pass have points of their own.
struct ReportingPoint {
  static constexpr int kPerSegment = 4;

  SegmentIndex segment = 0;
  bool departure = false;
  bool passing = false;

  int index() const { return segment * kPerSegment + (departure ? 2 : 0) + (passing ? 1 : 0); }
};

// Of a move between two movements, so neither a train's first nor its last.
ReportingPoint ReportingPointOf(const Timetable& timetable, TrainIndex train, int move);

}  // namespace meetpass::rail
