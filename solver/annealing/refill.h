#pragma once

#include "solver/annealing/lineup.h"
#include "solver/annealing/pathfinder.h"

namespace meetpass::solver {

// Fills a gap whatever that costs, but as cheaply as a few tries can: where a way turns out far
// dearer than it seemed, the next cares more for the other trains. Commits the lineup. False if no
// way was found. Only the whim and the seed of `style` are used.
[[nodiscard]] bool Refill(Lineup& lineup, Pathfinder& pathfinder, Lineup::Gap gap,
                          Pathfinder::Style style);

}  // namespace meetpass::solver
