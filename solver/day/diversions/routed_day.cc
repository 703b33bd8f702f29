#include "solver/day/diversions/routed_day.h"

#include <algorithm>
#include <utility>

#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using rail::Route;
using rail::TrainIndex;

// As published, unless reports say otherwise or the train no longer gets as far as its diversion.
std::vector<Route> KnownRoutes(const rail::Situation& situation, const Published& published) {
  const std::vector<rail::Train>& trains = situation.timetable()->trains;
  std::vector<Route> routes(trains.size());
  for (TrainIndex train = 0; train < std::ssize(trains); ++train) {
    const rail::TrainNews& news = situation.news(train);
    Route& route = routes[train];
    if (train < std::ssize(published.trains)) route = published.trains[train].route;
    if (!news.routes[route]) route = rail::FirstOf(news.routes);
    if (route != rail::kTimetabledRoute && news.routes[rail::kTimetabledRoute] &&
        news.movements <= trains[train].diversions[route - 1].fork) {
      route = rail::kTimetabledRoute;
    }
  }
  return routes;
}

}  // namespace

RoutedSituation::RoutedSituation(const rail::Situation& situation, const rail::Schedule& schedule)
    : given_(situation) {
  if (schedule.timetable == situation.timetable()) return;
  auto routed = rail::OnRoutes(situation.timetable(), rail::RoutesOf(schedule.trains));
  if (routed != situation.timetable()) routed_ = situation.On(std::move(routed));
}

void RoutedDay::Follow(std::span<const Route> routes) {
  const rail::Situation& given = terms_->situation;
  auto routed = rail::OnRoutes(given.timetable(), routes);
  if (routed != given.timetable())
    routed_ = std::make_unique<rail::Situation>(given.On(std::move(routed)));
  for (TrainIndex train = 0; train < std::ssize(published_.trains); ++train) {
    Course& course = published_.trains[train];
    const rail::Train& own = timetable().trains[train];
    if (course.route == own.route) continue;
    if (const int fork = rail::ForkOf(own, own.route, course.route); fork < course.movements()) {
      course.Truncate(fork);
      course.stranded = false;
    }
  }
}

RoutedDay::RoutedDay(const Terms& terms, Published published)
    : terms_(&terms), published_(std::move(published)) {
  Follow(KnownRoutes(terms.situation, published_));
  prepared_ = Prepare(evidence(), terms.dropped, terms.patience);
  for (TrainIndex train = 0; train < std::ssize(timetable().trains); ++train) {
    if (timetable().trains[train].diversions.empty()) continue;
    const rail::RouteSet open = OpenRoutes(train);
    if (open[timetable().trains[train].route]) continue;
    std::vector<Route> routes = rail::RoutesOf(timetable());
    routes[train] = rail::FirstOf(open);
    if (std::optional<RoutedDay> other = On(routes)) *this = *std::move(other);
  }
}

std::optional<RoutedDay> RoutedDay::On(std::span<const Route> routes) const {
  RoutedDay other;
  other.terms_ = terms_;
  other.published_ = published_;
  other.Follow(routes);
  Preparation known{.past = prepared_.past,
                    .deadlocks = prepared_.deadlocks,
                    .uncommitted = prepared_.uncommitted,
                    .hurried = prepared_.hurried};
  for (TrainIndex train = 0; train < std::ssize(routes); ++train) {
    const rail::Train& own = timetable().trains[train];
    if (routes[train] == own.route) continue;
    const int fork = rail::ForkOf(own, own.route, routes[train]);
    known.past.trains[train] = Redirect(known.past.trains[train], fork, other.situation(), train);
    if (WasAdvisedWithinWindow(train, fork)) known.uncommitted.push_back(train);
  }
  std::optional<Preparation> prepared =
      Prepare(other.evidence(), std::move(known), terms_->dropped, terms_->patience);
  if (!prepared) return std::nullopt;
  other.prepared_ = *std::move(prepared);
  return other;
}

// Of the routes whose forks lie ahead, those that pass where the train's overrides and
// cancellations expect it. Where these disagree, the older counts.
rail::RouteSet RoutedDay::OpenRoutes(TrainIndex train) const {
  const rail::Train& own = timetable().trains[train];
  const rail::TrainNews& news = situation().news(train);
  const Progress& progress = prepared_.past.trains[train];
  rail::RouteSet open;
  for (Route route = 0; route <= std::ssize(own.diversions); ++route) {
    const int fork = rail::ForkOf(own, own.route, route);
    open[route] = route == own.route || (news.routes[route] && !progress.course.stranded &&
                                         !progress.Started(fork) && progress.Runs(fork));
  }
  for (const rail::Event* event : news.events) {
    for (const rail::Visit visit : WaypointsOf(*event)) {
      if (visit.train != train) continue;
      const rail::RouteSet through = open & rail::RoutesThrough(own, visit.movement);
      if (through.any()) open = through;
    }
  }
  return open;
}

bool RoutedDay::WasAdvisedWithinWindow(TrainIndex train, int move) const {
  const rail::Seconds window = terms_->settings.commitment_window;
  return window > 0 && situation().now() && move < prepared_.past.trains[train].advised &&
         published_.trains[train].at(move) < *situation().now() + window;
}

// Whether a closure that the published times do not allow for lies where the other route does not
// go.
bool RoutedDay::RunsIntoClosure(TrainIndex train, Route other) const {
  const rail::Train& own = timetable().trains[train];
  const Progress& progress = prepared_.past.trains[train];
  for (int i = progress.happened; i < progress.advised && progress.Runs(i); ++i) {
    const auto shuts = [&](const rail::Event* event) {
      const auto* closure = event->as<rail::Closure>();
      return closure != nullptr &&
             rail::Covers(timetable(), *closure,
                          {own.movements[i].segment, progress.course.tracks[i]}) &&
             closure->from < progress.course.at(i + 1) &&
             published_.trains[train].at(i) < closure->until;
    };
    if (!rail::RoutesThrough(own, i)[other] && std::ranges::any_of(situation().conditions(), shuts))
      return true;
  }
  return false;
}

std::vector<Option> RoutedDay::Options() const {
  std::vector<Option> options;
  for (TrainIndex train = 0; train < std::ssize(timetable().trains); ++train) {
    const rail::Train& own = timetable().trains[train];
    if (own.diversions.empty()) continue;
    const rail::RouteSet open = OpenRoutes(train);
    for (Route route = 0; route <= std::ssize(own.diversions) && open[own.route]; ++route) {
      if (route == own.route || !open[route]) continue;
      if (!WasAdvisedWithinWindow(train, rail::ForkOf(own, own.route, route)) ||
          RunsIntoClosure(train, route)) {
        options.push_back({train, route});
      }
    }
  }
  return options;
}

Progress Redirect(Progress progress, rail::MovementIndex fork, const rail::Situation& situation,
                  TrainIndex train) {
  Course& course = progress.course;
  course.Truncate(fork);
  for (int i = fork; i < situation.news(train).movements; ++i) {
    const rail::Movement& movement = situation.timetable()->MovementOf({train, i});
    course.tracks.push_back(movement.track);
    course.times.push_back(std::max(course.times.back(), engine::ToInstant(movement.end)));
  }
  progress.advised = std::min<int>(progress.advised, fork);
  return progress;
}

}  // namespace meetpass::day
