#pragma once

#include <string>
#include <vector>

#include "client/views/view_options.h"
#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/timetable.h"

// Schedules as text for people. Each throws DayReplaced if the schedule does not fit the timetable.
namespace meetpass::client {

// A whole schedule: its alerts, summary, instructions, notable trains and proposals.
std::string FormatSchedule(const rail::Timetable& timetable, const v1::Schedule& schedule,
                           const ViewOptions& options = {});

// Every movement of the trains that the schedule lists, and their instructions.
std::string FormatTrains(const rail::Timetable& timetable, const v1::Schedule& schedule);

// "fse-line-1, revision 3, now 08:31:00".
std::string FormatHeading(const v1::Schedule& schedule);

// Those that are not empty, with an empty line between them.
std::string JoinParagraphs(const std::vector<std::string>& paragraphs);

}  // namespace meetpass::client
