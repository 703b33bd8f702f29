#pragma once

// Trains on their diversions: the timetables that say so, and how movements are numbered in them.

#include <bitset>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::rail {

// A bit for each route of a train.
using RouteSet = std::bitset<kMaxDiversionsPerTrain + 1>;

bool OffersDiversions(const Timetable& timetable);

// Offers a train on its timetabled route these legs in place of its movements from `fork` up to
// `rejoin`. The legs keep their lengths and get their times. If they are shorter than what they
// bypass, the first is given the difference as slack.
void Offer(Train& train, Diversion diversion, MovementIndex rejoin);

// The same train on that route.
Train OnRoute(const Train& train, Route route);
// With each train on its entry in `routes`; those past its end stay. The very same timetable if
// that changes nothing.
std::shared_ptr<const Timetable> OnRoutes(std::shared_ptr<const Timetable> timetable,
                                          std::span<const Route> routes);
std::vector<Route> RoutesOf(const Timetable& timetable);
std::vector<Route> RoutesOf(std::span<const std::shared_ptr<const ScheduledTrain>> trains);

// The index that a movement of the train would have if the train were on that route.
MovementIndex Renumber(const Train& train, MovementIndex movement, Route route);
// A visit of one timetable, as it is numbered in another of the same trains.
inline Visit Renumber(const Timetable& from, Visit visit, const Timetable& to) {
  return {visit.train,
          Renumber(from.trains[visit.train], visit.movement, to.trains[visit.train].route)};
}
// Likewise, an event that names only this train, and any event.
Event Renumber(const Train& train, Event event, Route route);
Event Renumber(const Timetable& from, Event event, const Timetable& to);

RouteSet AllRoutes(const Train& train);
RouteSet RoutesThrough(const Train& train, MovementIndex movement);
// Of a set that is not empty: the timetabled route, or else the first diversion.
Route FirstOf(RouteSet routes);
// How many movements two different routes begin with in common. The move of that number is the one
// that decides between them.
MovementIndex ForkOf(const Train& train, Route one, Route other);
// How many movements a cancellation leaves the train. If it is to end in one that is off its route,
// it ends in the first after that on its own.
int MovementsLeft(const Train& train, const Cancellation& cancellation);

// The stations that a diversion bypasses, in which the train was to spend any time.
std::vector<SegmentIndex> MissedStops(const Timetable& timetable, const Diversion& diversion);

inline constexpr Seconds kNoHorizon = std::numeric_limits<Seconds>::max();

// Movements that are timetabled to start before this count.
inline Seconds HorizonEnd(std::optional<Seconds> now, const Settings& settings) {
  return now && settings.horizon ? *now + *settings.horizon : kNoHorizon;
}

// How many of a train's first `run` movements count within the horizon, and how.
struct Reckoning {
  int counted = 0;
  // Legs have no delay of their own. But this one, the last that is run, lends its delay to each of
  // the movements that are bypassed. Negative if the train runs no leg.
  MovementIndex last_leg = -1;
  int bypassed = 0;  // Those of them that are within the horizon.

  bool operator==(const Reckoning&) const = default;
};
Reckoning Reckon(const Train& train, int run, Seconds horizon_end);

// Rule 8 for a train that makes its moves at these times. A diversion's cost is added to its total
// and its final delay, wherever the horizon is. If there is any, the train and all that it bypasses
// count as delayed.
Figures CountDelay(const Train& train, std::span<const Seconds> times,
                   Seconds horizon_end = kNoHorizon);

}  // namespace meetpass::rail
