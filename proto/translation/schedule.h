#pragma once

#include <optional>

#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::translation {

// Leaves `solving` to the caller.
v1::Summary ToMessage(const rail::Summary& summary);

// Replaces what `message` holds. The timetable must have the train on its route.
void FillTrain(const rail::Timetable& timetable, rail::TrainIndex index,
               const rail::ScheduledTrain& scheduled, v1::ScheduledTrain* message);

// The train's route that the message has it on, or nothing if it is offered no such diversion.
std::optional<rail::Route> ToRoute(const rail::Train& train, const v1::ScheduledTrain& message);

// All but the trains. Leaves `revision` and `event_sequence` to the caller.
v1::Schedule ToHead(const rail::Schedule& schedule);

// With all its trains.
v1::Schedule ToMessage(const rail::Schedule& schedule);

}  // namespace meetpass::translation
