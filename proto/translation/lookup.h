#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "solver/rail/timetable.h"

// Finds what people name. Throws rail::InputError of kind kNotFound, with a suggestion, if it is
// not there.
namespace meetpass::translation {

// Gives the index of an id, or throws.
using FindById = std::function<int(const std::string&)>;

rail::TrainIndex FindTrain(const rail::Timetable& timetable, std::string_view id);

// By id, else by exact name, else by name in any case. A name that several share is refused.
rail::SegmentIndex FindSegment(const rail::Timetable& timetable, std::string_view id_or_name);

rail::TrackIndex FindTrack(const rail::Segment& segment, std::string_view id);

// The train's movement in a segment that is named as for FindSegment. `visit` counts from 1, and
// may be zero where the train passes the segment once. The legs of its diversions count after its
// timetabled movements, or not at all.
rail::MovementIndex FindMovement(const rail::Timetable& timetable, rail::TrainIndex train,
                                 std::string_view segment, std::uint32_t visit = 0,
                                 bool with_legs = true);

// The `visit` that finds this movement: zero where the train passes its segment once.
std::uint32_t VisitNumber(const rail::Timetable& timetable, rail::Visit visit);

}  // namespace meetpass::translation
