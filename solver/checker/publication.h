#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/checker/breach.h"
#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// A schedule that was accepted. One with no trains stands for none.
struct Publication {
  std::shared_ptr<const rail::Timetable> timetable;
  Trains trains;
  std::optional<rail::Seconds> now;

  // The run that it gave a train of today's timetable. That is empty for an extra train that it did
  // not know, or that has been revised since. It ends at the fork for a train on another route.
  std::shared_ptr<const rail::ScheduledTrain> RunOf(const rail::Timetable& today,
                                                    rail::TrainIndex train) const;
};

// How many movements a train's route has in common with another, before they part.
int CommonMovements(const rail::Train& train, rail::Route other);

// Rule 16: every train is on a route that it is offered. The other checks need that.
std::vector<Breach> FindUnknownRoutes(const rail::Timetable& timetable, const Trains& trains);

// Rule 16. Describes each train that has changed its route though it was past the fork, and no
// report says so. The facts must follow the proposed routes.
std::vector<std::string> FindLateRouteChanges(const Publication& published, const Facts& facts,
                                              const Trains& proposed);

// Rule 15. Likewise for a fork that was published for the `window` after `now`.
std::vector<std::string> FindUncommittedRoutes(const Publication& published, const Facts& facts,
                                               const Trains& proposed, rail::Seconds window);

// Rule 15. Describes the routes, tracks and orders that were published for the `window` after
// `now`, and that `proposed` changes though no pin names the trains for it.
std::vector<std::string> FindBrokenCommitments(const Publication& published, const Facts& facts,
                                               const Trains& proposed, rail::Seconds window);

}  // namespace meetpass::checker
