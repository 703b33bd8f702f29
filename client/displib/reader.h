#pragma once

#include <string_view>

#include "client/displib/format.h"

namespace meetpass::displib {

// Reads and validates a problem, in any encoding that text::DecodeText takes. Faults throw
// rail::InputError with the train and operation, or the component, counted from 0 as the format
// does. The caller puts the file's name before it.
Problem ReadProblem(std::string_view bytes);

}  // namespace meetpass::displib
