#pragma once

#include <map>

#include "solver/rail/schedule.h"
#include "solver/stage/preparation.h"

namespace meetpass::advice {

// The trains that are overdue, or were and have had no report since, with how many of their moves
// are known.
std::map<rail::TrainIndex, int> TrackOverdue(const rail::Situation& situation,
                                             const live::Past& past,
                                             std::map<rail::TrainIndex, int> earlier);

// Gives a schedule of the preparation its alerts.
void AddAlerts(const rail::Situation& situation, const Preparation& prepared,
               const std::map<rail::TrainIndex, int>& overdue, rail::Schedule& schedule);

// For a schedule that was not made to keep the commitments of the published one: adds an alert if
// any move that was published for the window has changed.
void AlertOfChangesWithin(rail::Seconds window, const rail::Schedule& published,
                          rail::Schedule& schedule);

}  // namespace meetpass::advice
