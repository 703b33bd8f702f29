#include "solver/rail/routes.h"

#include <algorithm>
#include <bit>
#include <utility>
#include <variant>

namespace meetpass::rail {
namespace {

int SizeOf(const std::vector<Movement>& movements) { return static_cast<int>(movements.size()); }

// Where a diversion's legs are numbered while the train is on its timetabled route.
MovementIndex FirstLeg(const Train& train, Route route) {
  int first = SizeOf(train.movements);
  if (const Diversion* taken = train.diversion())
    first += SizeOf(taken->bypassed) - SizeOf(taken->legs);
  for (int i = 0; i + 1 < route; ++i) first += SizeOf(train.diversions[i].legs);
  return first;
}

// Where an index goes when the `near_size` from `near` on change places with the `far_size` from
// `far` on.
MovementIndex Exchange(MovementIndex index, int near, int near_size, int far, int far_size) {
  if (index < near || index >= far + far_size) return index;
  if (index >= far) return near + index - far;
  return far_size - near_size + (index < near + near_size ? far + index - near : int{index});
}

void Replace(std::vector<Movement>& movements, MovementIndex fork, const std::vector<Movement>& old,
             const std::vector<Movement>& others) {
  const auto first = movements.begin() + fork;
  movements.insert(movements.erase(first, first + SizeOf(old)), others.begin(), others.end());
}

// `renumber` gives a visit's new movement.
template <typename Function>
struct Renumberer {
  void operator()(Visit& visit) const { visit.movement = renumber(visit); }
  void operator()(Disturbance& kind) const {
    kind.movement = renumber({kind.train, kind.movement});
  }
  void operator()(Cancellation& kind) const {
    if (kind.movements > 0) kind.movements = renumber({kind.train, kind.movements - 1}) + 1;
  }
  void operator()(OrderPin& kind) const {
    (*this)(kind.first);
    (*this)(kind.second);
  }
  void operator()(MeetPin& kind) const {
    (*this)(kind.one);
    (*this)(kind.other);
  }
  void operator()(auto& kind) const {
    if constexpr (requires { kind.visit; }) (*this)(kind.visit);
  }

  Function renumber;
};

template <typename Function>
Event RenumberBy(Event event, Function renumber) {
  std::visit(Renumberer<Function>{renumber}, event.kind);
  return event;
}

}  // namespace

bool OffersDiversions(const Timetable& timetable) {
  return std::ranges::any_of(timetable.trains,
                             [](const Train& train) { return !train.diversions.empty(); });
}

void Offer(Train& train, Diversion diversion, MovementIndex rejoin) {
  diversion.bypassed.assign(train.movements.begin() + diversion.fork,
                            train.movements.begin() + rejoin);
  Seconds time = diversion.bypassed.back().end;
  for (auto leg = diversion.legs.rbegin(); leg != diversion.legs.rend(); ++leg) {
    const Seconds length = leg->length();
    leg->end = time;
    leg->start = time -= length;
  }
  const Seconds spare = std::max<Seconds>(time - diversion.bypassed.front().start, 0);
  diversion.legs.front().start -= spare;
  diversion.legs.front().slack += spare;
  train.diversions.push_back(std::move(diversion));
}

Train OnRoute(const Train& train, Route route) {
  Train routed = train;
  if (const Diversion* left = routed.diversion())
    Replace(routed.movements, left->fork, left->legs, left->bypassed);
  routed.route = route;
  if (const Diversion* taken = routed.diversion())
    Replace(routed.movements, taken->fork, taken->bypassed, taken->legs);
  return routed;
}

std::shared_ptr<const Timetable> OnRoutes(std::shared_ptr<const Timetable> timetable,
                                          std::span<const Route> routes) {
  std::shared_ptr<Timetable> routed;
  for (size_t train = 0; train < routes.size(); ++train) {
    if (timetable->trains[train].route == routes[train]) continue;
    if (!routed) routed = std::make_shared<Timetable>(*timetable);
    routed->trains[train] = OnRoute(timetable->trains[train], routes[train]);
  }
  if (!routed) return timetable;
  for (PassengerConnection& connection : routed->connections) {
    connection.from = Renumber(*timetable, connection.from, *routed);
    connection.to = Renumber(*timetable, connection.to, *routed);
  }
  return routed;
}

std::vector<Route> RoutesOf(const Timetable& timetable) {
  std::vector<Route> routes(timetable.trains.size());
  std::ranges::transform(timetable.trains, routes.begin(), &Train::route);
  return routes;
}

std::vector<Route> RoutesOf(std::span<const std::shared_ptr<const ScheduledTrain>> trains) {
  std::vector<Route> routes(trains.size());
  std::ranges::transform(trains, routes.begin(), &ScheduledTrain::route);
  return routes;
}

MovementIndex Renumber(const Train& train, MovementIndex movement, Route route) {
  if (route == train.route) return movement;
  if (const Diversion* left = train.diversion()) {
    const int legs = SizeOf(left->legs);
    const int bypassed = SizeOf(left->bypassed);
    movement = Exchange(movement, left->fork, legs, FirstLeg(train, train.route) + legs - bypassed,
                        bypassed);
  }
  if (route == kTimetabledRoute) return movement;
  const Diversion& taken = train.diversions[route - 1];
  return Exchange(movement, taken.fork, SizeOf(taken.bypassed), FirstLeg(train, route),
                  SizeOf(taken.legs));
}

Event Renumber(const Timetable& from, Event event, const Timetable& to) {
  return RenumberBy(std::move(event),
                    [&](Visit visit) { return Renumber(from, visit, to).movement; });
}

Event Renumber(const Train& train, Event event, Route route) {
  return RenumberBy(std::move(event),
                    [&](Visit visit) { return Renumber(train, visit.movement, route); });
}

RouteSet AllRoutes(const Train& train) {
  return RouteSet().set() >> (kMaxDiversionsPerTrain - train.diversions.size());
}

RouteSet RoutesThrough(const Train& train, MovementIndex movement) {
  const MovementIndex index = Renumber(train, movement, kTimetabledRoute);
  const bool timetabled = index < FirstLeg(train, 1);
  RouteSet routes;
  routes[kTimetabledRoute] = timetabled;
  for (Route route = 1; route <= std::ssize(train.diversions); ++route) {
    const Diversion& diversion = train.diversions[route - 1];
    const auto among = [&](MovementIndex first, const std::vector<Movement>& movements) {
      return index >= first && index < first + SizeOf(movements);
    };
    routes[route] = timetabled ? !among(diversion.fork, diversion.bypassed)
                               : among(FirstLeg(train, route), diversion.legs);
  }
  return routes;
}

Route FirstOf(RouteSet routes) { return std::countr_zero(routes.to_ulong()); }

MovementIndex ForkOf(const Train& train, Route one, Route other) {
  const auto fork = [&](Route route) {
    return route == kTimetabledRoute ? std::numeric_limits<MovementIndex>::max()
                                     : train.diversions[route - 1].fork;
  };
  return std::min(fork(one), fork(other));
}

int MovementsLeft(const Train& train, const Cancellation& cancellation) {
  MovementIndex last = cancellation.movements - 1;
  if (train.IsOnRoute(last)) return last + 1;
  if (const Route route = FirstOf(RoutesThrough(train, last)); route != kTimetabledRoute) {
    const Diversion& other = train.diversions[route - 1];
    last = other.fork + SizeOf(other.bypassed);
    if (const Diversion* taken = train.diversion(); taken == nullptr || last < taken->fork)
      return last + 1;
    last += SizeOf(train.diversion()->legs) - SizeOf(train.diversion()->bypassed);
    return std::max(last, train.diversion()->rejoin()) + 1;
  }
  return train.diversion()->rejoin() + 1;
}

std::vector<SegmentIndex> MissedStops(const Timetable& timetable, const Diversion& diversion) {
  std::vector<SegmentIndex> stops;
  for (const Movement& movement : diversion.bypassed) {
    if (timetable.segments[movement.segment].kind == SegmentKind::kStation &&
        movement.length() > 0 &&
        std::ranges::count(diversion.legs, movement.segment, &Movement::segment) == 0) {
      stops.push_back(movement.segment);
    }
  }
  return stops;
}

Reckoning Reckon(const Train& train, int run, Seconds horizon_end) {
  const auto within = [&](std::span<const Movement> movements) {
    if (movements.empty() || movements.back().start < horizon_end)
      return static_cast<int>(movements.size());
    return static_cast<int>(std::ranges::lower_bound(movements, horizon_end, {}, &Movement::start) -
                            movements.begin());
  };
  const auto movements = std::span(train.movements).first(run);
  const Diversion* diversion = train.diversion();
  if (diversion == nullptr || run <= diversion->fork) return {.counted = within(movements)};
  const int rejoin = std::min<int>(run, diversion->rejoin());
  const int bypassed = within(diversion->bypassed);
  return {.counted = bypassed == 0 ? within(movements.first(diversion->fork))
                                   : rejoin + within(movements.subspan(rejoin)),
          .last_leg = rejoin - 1,
          .bypassed = bypassed};
}

Figures CountDelay(const Train& train, std::span<const Seconds> times, Seconds horizon_end) {
  if (times.empty()) return {};
  const Reckoning reckoning = Reckon(train, static_cast<int>(times.size()) - 1, horizon_end);
  const Seconds cost = reckoning.last_leg < 0 ? 0 : train.diversion()->cost;
  Figures figures{.diverted_trains = reckoning.last_leg < 0 ? 0 : 1, .diversion_cost = cost};
  for (int i = 0; i < reckoning.counted; ++i) {
    if (train.IsLeg(i) && i != reckoning.last_leg) continue;
    const int times_counted = i == reckoning.last_leg ? reckoning.bypassed : 1;
    figures.final_delay = std::max<Seconds>(times[i + 1] - train.movements[i].end, 0);
    figures.total_delay += times_counted * figures.final_delay;
    if (figures.final_delay > 0 && (i != reckoning.last_leg || cost == 0))
      figures.delayed_movements += times_counted;
  }
  figures.total_delay += cost;
  figures.final_delay += cost;
  figures.delayed_trains = figures.final_delay > 0 ? 1 : 0;
  if (cost > 0) figures.delayed_movements += SizeOf(train.diversion()->bypassed);
  return figures;
}

}  // namespace meetpass::rail
