#pragma once

#include <string>

#include "client/graph/axis.h"
#include "client/graph/frame.h"
#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/situation.h"

namespace meetpass::graph {

// The whole hours in which trains are on the axis, as timetabled or as scheduled.
Hours HoursOfTraffic(const rail::Timetable& timetable, const v1::Schedule& schedule,
                     const Axis& axis);

// The time-distance graph as an SVG file that needs no other. The situation is of this timetable,
// and has the events that the schedule takes into account.
std::string Plot(const v1::Timetable& timetable, const rail::Situation& situation,
                 const v1::Schedule& schedule, const Axis& axis, Hours hours);

}  // namespace meetpass::graph
