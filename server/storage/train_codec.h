#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

// The stored form of scheduled trains, about two bytes a movement. It is a run of varints: for each
// train its index; its route, if it is offered any diversion; twice the number of movements that it
// runs, plus one if it is stranded; for each of them its track and how much delay the train has
// gained since the last start (zigzag); then, if it runs any, that gain for its last end.
//
// A train that has made a move, or is on an unknown track, has its number of movements raised by
// one more than its route has, and ends with three counts: of the moves that are not forecasts; of
// those among them that are reported, each then given by its index; and of its movements on unknown
// tracks, given likewise.
namespace meetpass::server {

using Trains = std::vector<std::shared_ptr<const rail::ScheduledTrain>>;

// The timetable must have the trains on their routes.
std::string EncodeTrains(const rail::Timetable& timetable, const Trains& trains,
                         std::span<const rail::TrainIndex> which);

// Returns `trains`, which has a place for each of the timetable's, with those in `bytes` replaced.
// Throws StorageError if they do not fit the timetable.
Trains DecodeTrains(const rail::Timetable& timetable, const std::string& bytes, Trains trains);

// Whether the train has the movements that are scheduled, and their segments the tracks.
bool Fits(const rail::Timetable& timetable, const rail::Train& train,
          const rail::ScheduledTrain& scheduled);

}  // namespace meetpass::server
