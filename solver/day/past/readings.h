#pragma once

#include <optional>
#include <span>

#include "solver/day/past/past.h"

namespace meetpass::day {

// Two ways out of a deadlock between the `blocked` trains. Each finds nothing if it does not apply.

// If one of them can have left a single track before another was reported in it, it is taken to
// have.
std::optional<Readings::Entry> FindClearance(const rail::Situation& situation, const Past& past,
                                             std::span<const rail::TrainIndex> blocked);

// Or they cross where nobody has said that they cannot: in a station before the open line, and
// where the first to get there waits least. This is the movement to put on an unknown track.
std::optional<rail::Visit> ChooseCrossing(const rail::Situation& situation, const Past& past,
                                          std::span<const rail::TrainIndex> blocked);

}  // namespace meetpass::day
