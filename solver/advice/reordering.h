#pragma once

#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"

// Where schedules differ in who goes first, and the pins that would make one differ.
namespace meetpass::advice {

using Pins = std::vector<rail::OrderPin>;

// The orders of `one` that `other` has the other way round, on a track that the two trains share in
// either, and before their routes part. `other` has at least the trains of `one`.
Pins Reversals(const rail::Schedule& one, const rail::Schedule& other);

// The pins below are numbered as in an event.

// For each two trains whose order `schedule` has changed, the pin that does most to restore it.
Pins PublishedOrders(const rail::Schedule& published, const rail::Schedule& schedule);

// For each train that is held for another, the pin that lets it go first; the longest wait first.
Pins OppositeOrders(const rail::Schedule& schedule);

}  // namespace meetpass::advice
