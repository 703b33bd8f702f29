#pragma once

#include <functional>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::advice {

inline constexpr int kMostProposals = 3;

// Cancellations of the latest trains whose delay would pass `cancel_threshold`, each tried by
// itself. The situation must have the trains on the schedule's routes. `solve` gives the schedule
// that a cancellation would lead to.
std::vector<rail::Proposal> Propose(const rail::Situation& situation,
                                    const rail::Settings& settings, const rail::Schedule& schedule,
                                    const std::function<rail::Schedule(rail::Cancellation)>& solve);

}  // namespace meetpass::advice
