#pragma once

#include "solver/live/past.h"

namespace meetpass::advice {

// Throws rail::InputError of kind kClash, naming what is in its way, if the override cannot be met.
void VetOverride(const live::Evidence& before, rail::Event event);

}  // namespace meetpass::advice
