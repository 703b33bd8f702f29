#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "solver/day/past/past.h"
#include "solver/day/traffic.h"

namespace meetpass::day {

// Trains whose times were optimised together. While none of them has news and no other train comes
// near them, what was proven of their delays stands. A train in no group runs as early as it can.
struct Group {
  std::vector<rail::TrainIndex> trains;
  // For a group that is not proven optimal: how far its part of the objective may be above the
  // best, what the summary says of that, and whether each solve should take it up again.
  std::int64_t gap = 0;
  std::vector<std::string> warnings;
  bool retry = false;
};

using GroupsByTrain = std::vector<std::shared_ptr<const Group>>;

// The trains that one solve takes up. All others keep their published times, and the solve ignores
// them. Its result therefore holds only if it brings no train near one of them; otherwise the scope
// widens and the solve is repeated.
//
// Say that train 110 is reported late. The scope starts with 110 and the trains that it meets. If
// the solve then holds one of those, 107, the trains that 107 meets later are added.
//
// The arguments must outlive it.
class Scope {
 public:
  Scope(const rail::Situation& situation, const rail::Settings& settings, const Traffic& published,
        const GroupsByTrain& groups);

  // In rising order.
  std::vector<rail::TrainIndex> trains() const;
  bool contains(rail::TrainIndex train) const { return member_[train]; }
  // Whether no train outside shares a track or a link with one inside.
  bool is_closed() const { return closed_; }
  bool HasEnded(rail::TrainIndex train) const;

  // Each adds the groups of its trains too, and the trains to which they are pinned.
  void Add(rail::TrainIndex train);
  void AddAll();
  // The trains that an event names or is in the way of, and those near them. `withdrawn` says that
  // the event no longer stands.
  void AddReachOf(const rail::Event& event, bool withdrawn);
  // Until it is closed.
  void AddConnected();
  // Adds the trains outside that the solve's result comes near. `before` and `after` are by the
  // places in `solved`. False if there is none, so that the result holds.
  bool Widen(std::span<const rail::TrainIndex> solved, std::span<const Course> before,
             std::span<const Course> after);

 private:
  // Adds the trains that are published in the segment, or in a junction with it, from `from` to
  // `to`.
  void AddAt(rail::SegmentIndex segment, rail::Seconds from, rail::Seconds to);
  // Those near a train's published run, were it up to `delay` later.
  void AddNear(rail::TrainIndex train, rail::Seconds delay);
  void AddPassed(rail::TrainIndex train, const Course& before, const Course& after);
  // Those that a turnaround or a passenger connection links to one of these.
  void AddLinked(std::span<const rail::TrainIndex> trains);

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const rail::Seconds buffer_;
  const Traffic& published_;
  const GroupsByTrain& groups_;
  std::vector<bool> member_;
  std::vector<rail::TrainIndex> trains_;  // As they were added.
  std::vector<const Group*> added_groups_;
  bool closed_ = false;
};

}  // namespace meetpass::day
