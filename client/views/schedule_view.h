#pragma once

#include <string>

#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/timetable.h"

// Schedules as text for people. Each throws DayReplaced if the schedule does not fit the timetable.
namespace meetpass::client {

// A whole schedule: its summary, and where each train loses time or changes track.
std::string FormatSchedule(const rail::Timetable& timetable, const v1::Schedule& schedule);

// A schedule that lists just the trains that changed, in brief.
std::string FormatUpdate(const rail::Timetable& timetable, const v1::Schedule& update);

// Every movement of the trains that the schedule lists.
std::string FormatTrains(const rail::Timetable& timetable, const v1::Schedule& schedule);

}  // namespace meetpass::client
