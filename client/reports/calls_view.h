#pragma once

#include <span>
#include <string>

#include "client/reports/train_run.h"
#include "solver/rail/timetable.h"

namespace meetpass::client {

bool HasCalls(const TrainRun& run);

// CSV with a header, and a row for each time that a train is in a station. No name in it is a
// formula to a spreadsheet.
std::string FormatCalls(const rail::Timetable& timetable, std::span<const TrainRun> runs);

}  // namespace meetpass::client
