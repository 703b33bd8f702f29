#pragma once

#include <optional>
#include <span>

#include "solver/live/past.h"

namespace meetpass::live {

// For trains that reports have left in a deadlock: the movement to put on an unknown track, so that
// two of them cross where nobody has said that they cannot. A station comes before the open line,
// and then the place where the first to get there waits least. Nothing if there is no such place.
std::optional<rail::Visit> ChooseCrossing(const rail::Situation& situation, const Past& past,
                                          std::span<const rail::TrainIndex> blocked);

}  // namespace meetpass::live
