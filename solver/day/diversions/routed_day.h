#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/day/model/preparation.h"
#include "solver/rail/routes.h"

namespace meetpass::day {

// A situation with the trains on a schedule's routes. It is a copy only while some train is
// diverted. The situation must outlive it.
class RoutedSituation {
 public:
  RoutedSituation(const rail::Situation& situation, const rail::Schedule& schedule);

  const rail::Situation& operator*() const { return routed_ ? *routed_ : given_; }
  const rail::Situation* operator->() const { return &**this; }

 private:
  const rail::Situation& given_;
  std::optional<rail::Situation> routed_;
};

// Another route for a train.
struct Option {
  rail::TrainIndex train = 0;
  rail::Route route = rail::kTimetabledRoute;
};

// A day with each train on one route, prepared for a solve. Not thread-safe.
class RoutedDay {
 public:
  // All of these must outlive the day. `dropped` is as for Prepare.
  struct Terms {
    const rail::Situation& situation;
    const rail::Settings& settings;
    bool reopens_past = true;
    std::span<const int> dropped;
    Patience patience;
  };

  // On the published routes, but for trains that reports, overrides or cancellations put on others.
  RoutedDay(const Terms& terms, Published published);

  // The same past with the trains on these routes, each of them its own or an option. Nothing if
  // that ends in deadlock.
  std::optional<RoutedDay> On(std::span<const rail::Route> routes) const;

  // The routes that trains are still free to take in place of their own.
  std::vector<Option> Options() const;

  const Terms& terms() const { return *terms_; }
  const rail::Situation& situation() const { return routed_ ? *routed_ : terms_->situation; }
  const rail::Timetable& timetable() const { return *situation().timetable(); }
  // What was published for another route ends at the fork.
  Evidence evidence() const {
    return {situation(), terms_->settings, published_, terms_->reopens_past};
  }
  const Preparation& prepared() const { return prepared_; }
  Instance& instance() { return *prepared_.instance; }

 private:
  RoutedDay() = default;

  // Puts the situation, and what was published, on these routes.
  void Follow(std::span<const rail::Route> routes);
  rail::RouteSet OpenRoutes(rail::TrainIndex train) const;
  bool WasAdvisedWithinWindow(rail::TrainIndex train, int move) const;
  bool RunsIntoClosure(rail::TrainIndex train, rail::Route other) const;

  const Terms* terms_ = nullptr;
  std::unique_ptr<const rail::Situation> routed_;  // Null while no train is diverted.
  Published published_;
  Preparation prepared_;
};

// A train that has not passed the fork, once the situation has it on another route.
Progress Redirect(Progress progress, rail::MovementIndex fork, const rail::Situation& situation,
                  rail::TrainIndex train);

}  // namespace meetpass::day
