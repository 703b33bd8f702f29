#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/rail/timetable.h"
#include "tests/solver/support/day.h"

// Schedules as orders on tracks, written for plainness and for small lines only. Nothing here is
// shared with the solver or the checker.
namespace meetpass::test {

// By segment and track, who uses it in which order.
using Orders = std::vector<std::vector<std::vector<Visit>>>;

Orders EmptyOrders(const rail::Timetable& timetable);

// Of two trains' movements.
bool ShareATrack(const Standing& standing, const Runs& runs, Visit a, Visit b);

// Move i of a train starts its movement i and ends the one before.
struct Move {
  rail::TrainIndex train = 0;
  int index = 0;

  static Move Start(Visit visit) { return {visit.train, visit.movement}; }
  static Move End(Visit visit) { return {visit.train, visit.movement + 1}; }
  rail::Seconds In(const Runs& runs) const { return runs[train].times[index]; }
  bool operator==(const Move&) const = default;
};

// `second` is made after `first`, by `lag` or more.
struct Wait {
  Move first;
  Move second;
  rail::Seconds lag = 0;

  bool IsKeptBy(const Runs& runs) const { return second.In(runs) >= first.In(runs) + lag; }
};

// The two movements that a pin names, which for a track pin are the same; none for any other event.
std::vector<Visit> PinnedBy(const rail::Event& event);
// What an order pin or a meet pin asks for; nothing for any other event.
std::vector<Wait> WaitsOf(const rail::Event& pin);

// What trains are held to besides their orders and rule 3.
struct Restraints {
  std::vector<int> made;  // By train, the number of moves that stay as they are. May be empty.
  std::vector<Wait> waits;
  std::map<Visit, rail::Seconds> slow;  // Least durations.
};

// Runs the trains as the signalling would: each as soon as it can, but not before its times in
// `floor`, nor before those ahead of it in `orders`. A movement that is in no order needs no track.
// Nothing if they deadlock.
std::optional<Runs> Signal(const Standing& standing, const Orders& orders, Runs floor,
                           const Restraints& restraints = {});

// Every set of orders that agrees with the runs' times and tracks and does not deadlock. There are
// several only where zero-length stops coincide.
std::vector<Orders> PossibleOrders(const Standing& standing, const Runs& runs);

// Whether the moves at `time` can be made one after another, each into a track already vacated.
bool CanTakeTurns(const rail::Timetable& timetable, const Runs& runs, rail::Seconds time);

}  // namespace meetpass::test
