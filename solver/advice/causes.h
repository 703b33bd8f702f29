#pragma once

#include <optional>
#include <string>

#include "solver/day/traffic.h"
#include "solver/rail/situation.h"

namespace meetpass::advice {

// The last thing that a train had to wait for before a move.
struct Obstacle {
  rail::Instruction::Reason reason = rail::Instruction::Reason::kNone;
  rail::Seconds ready = 0;  // When the train could have moved without it.
  rail::Seconds gone = 0;   // When it ceased to be in the way.
  std::optional<rail::Visit> other;
  int other_move = 0;  // The other train's move that was waited for.
  const rail::Event* event = nullptr;
};

// Explains the times of a schedule. Both arguments must outlive it.
class Causes {
 public:
  Causes(const rail::Situation& situation, const day::Traffic& traffic)
      : situation_(situation), timetable_(*situation.timetable()), traffic_(traffic) {}

  // Nothing if the train did not wait, or nothing was in its way.
  std::optional<Obstacle> ObstacleTo(rail::TrainIndex train, int move) const;

  // The event at the root of a wait, or of a train's being late at a move. Null if there is none.
  const rail::Event* RootOf(const Obstacle& obstacle, rail::TrainIndex train, int move) const;
  const rail::Event* RootOf(rail::TrainIndex train, int move) const;

  // For a train that runs a diversion: the event that would cost it most on its timetabled route.
  // Unless that is a closure, an override or a cut that sends it this way comes first. May be null.
  const rail::Event* ReasonToDivert(rail::TrainIndex train) const;
  // That, or else what is at the root of its own lateness or of that of the trains it avoids.
  const rail::Event* RootOfDiversion(rail::TrainIndex train) const;

 private:
  rail::Seconds Ready(rail::TrainIndex train, int move) const;
  rail::Instruction::Reason Relation(rail::Visit waiting, rail::Visit other) const;
  const rail::Event* RootNear(rail::Visit from, rail::Seconds ready, rail::Seconds time) const;
  const rail::Event* OwnEvent(rail::Visit visit) const;
  const rail::Event* Trace(const Obstacle& obstacle, rail::TrainIndex train, int move,
                           int& steps) const;
  const rail::Event* Trace(rail::TrainIndex train, int move, int& steps) const;

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const day::Traffic& traffic_;
};

}  // namespace meetpass::advice
