#pragma once

#include "solver/live/past.h"

namespace meetpass::advice {

// Throws rail::InputError of kind kClash, naming what is in its way, if the override cannot be met.
// It must be the last event that the situation has taken.
void VetOverride(const live::Evidence& evidence, const rail::Event& event);

}  // namespace meetpass::advice
