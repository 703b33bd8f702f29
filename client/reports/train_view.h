#pragma once

#include <span>
#include <string>

#include "client/reports/train_run.h"
#include "client/reports/view_options.h"

// Trains as text for people.
namespace meetpass::client {

// A row for each train that is late, cancelled, cut short, stranded or extra, the most notable
// first, and a line on those left out.
std::string FormatNotableTrains(std::span<const TrainRun> runs, rail::Seconds now,
                                const ViewOptions& options);

// A row for each of these, likewise.
std::string FormatChangedTrains(std::span<const TrainRun> runs, rail::Seconds now,
                                const ViewOptions& options);

// Whether a dispatcher would see a difference in how the two end.
bool EndAlike(const TrainRun& one, const TrainRun& other);

// A heading, and every movement.
std::string FormatWholeTrain(const TrainRun& run);

}  // namespace meetpass::client
