#pragma once

#include <memory>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::day {

// Says of each move of successive schedules whether it is reported, presumed or forecast. A train
// that comes out as it did the last time is shared with that schedule. Not thread-safe.
class Bases {
 public:
  // The situation has the trains on the schedule's routes.
  void Mark(const rail::Situation& situation, rail::Schedule& schedule);

 private:
  // By train, as it was given and as it was marked.
  std::vector<std::shared_ptr<const rail::ScheduledTrain>> given_;
  std::vector<std::shared_ptr<const rail::ScheduledTrain>> marked_;
};

}  // namespace meetpass::day
