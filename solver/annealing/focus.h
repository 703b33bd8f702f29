#pragma once

#include <random>
#include <vector>

#include "solver/annealing/lineup.h"

namespace meetpass::solver {

// What each train costs more in the lineup than it would alone, as a Worth.
std::vector<double> Excesses(const Lineup& lineup);

// About `count` trains that belong together: one that has an excess, and those that come closest
// to it and to each other on some resource. Empty if no train has an excess.
std::vector<TrainId> ChooseFocus(const Lineup& lineup, int count, std::mt19937& random);

}  // namespace meetpass::solver
