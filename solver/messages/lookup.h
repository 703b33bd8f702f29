#pragma once

#include <string_view>

#include "solver/rail/timetable.h"

// Finds what people name. Throws rail::InputError of kind kNotFound, with a suggestion, if it is
// not there.
namespace meetpass::messages {

rail::TrainIndex FindTrain(const rail::Timetable& timetable, std::string_view id);

// By id, else by exact name, else by name in any case. A name that several share is refused.
rail::SegmentIndex FindSegment(const rail::Timetable& timetable, std::string_view id_or_name);

// The train's movement in a segment that is named as for FindSegment.
rail::MovementIndex FindMovement(const rail::Timetable& timetable, rail::TrainIndex train,
                                 std::string_view segment);

}  // namespace meetpass::messages
