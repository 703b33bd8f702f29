#pragma once

#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

// Whether the published schedule can stay without a solve. The situation has the trains on that
// schedule's routes.
namespace meetpass::day {

// What a position report may change besides its own move: how its train can run from there on, and
// how many of that train's reports are set aside. It is empty for any other event.
struct Outlook {
  std::vector<rail::TrainNews::Pace> paces;
  size_t set_aside = 0;

  bool operator==(const Outlook&) const = default;
};

// Here the situation is the day's own, with the event or without it.
Outlook OutlookAfter(const rail::Event& event, const rail::Situation& situation);

// Whether the event is a position as the schedule has it, or is outranked by one that is. The
// situation must have the event, which is numbered as there.
bool BearsOut(const rail::Event& event, const rail::Schedule& published,
              const rail::Situation& situation);

}  // namespace meetpass::day
