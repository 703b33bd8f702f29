#pragma once

#include <memory>
#include <optional>

#include "solver/checker/occupancy.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// A schedule that was accepted. One with no trains stands for none.
struct Publication {
  std::shared_ptr<const rail::Timetable> timetable;
  Trains trains;
  std::optional<rail::Seconds> now;

  // The run that it gave a train of today's timetable. That is empty for an extra train that it did
  // not know, or that has been revised since. It ends at the fork for a train on another route.
  std::shared_ptr<const rail::ScheduledTrain> RunOf(const rail::Timetable& today,
                                                    rail::TrainIndex train) const;
};

// How many movements a train's route has in common with another, before they part.
int CommonMovements(const rail::Train& train, rail::Route other);

}  // namespace meetpass::checker
