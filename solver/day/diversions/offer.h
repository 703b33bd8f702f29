#pragma once

#include <optional>
#include <vector>

#include "solver/day/diversions/graft.h"
#include "solver/day/diversions/routed_day.h"
#include "solver/day/model/formulation.h"

namespace meetpass::day {

// A day formulated with a copy of a train for each of its options, from which follow bounds and the
// problem in which routes are chosen. Costs here include the diversion costs. The day must outlive
// it.
class Offer {
 public:
  Offer(const RoutedDay& day, std::vector<Option> options);

  // No schedule that takes any option costs less.
  engine::Cost LeastCost() const;

  // The options that may keep `max_delay` and cost less than `cutoff`.
  std::vector<Branch> Branches(engine::Cost cutoff, std::optional<rail::Seconds> max_delay);
  // Good for the branches last asked for.
  const engine::Problem& chains() const { return formulation_->problem(); }
  engine::Range copies() const { return {trains_, trains_ + static_cast<int>(options_.size())}; }
  // The diversion costs of the trains that have none of these branches.
  engine::Cost DiversionCostsBeside(std::span<const Branch> branches) const;

  // A plan of the day's own instance, as one of the chains.
  engine::Plan Extend(const engine::Plan& plan) const;
  rail::Route RouteOf(engine::TrainId chain) const {
    return situation_->timetable()->trains[chain].route;
  }

 private:
  struct Alone {
    engine::Cost cost;
    bool punctual = true;
  };

  std::vector<rail::TrainIndex> WithCopies(rail::TrainIndex train) const;
  rail::MovementIndex ForkOf(rail::TrainIndex copy) const;
  std::shared_ptr<const rail::Timetable> CopyTrains() const;
  void CopyDemand(const Demand& demand, std::vector<Demand>& demands) const;
  Move MoveOf(rail::TrainIndex copy, Move move) const;
  Alone RunAlone(rail::TrainIndex chain) const;

  const RoutedDay& day_;
  std::vector<Option> options_;  // In the order of their trains.
  rail::TrainIndex trains_;      // The copies come after this many.
  std::optional<rail::Situation> situation_;
  std::optional<Formulation> formulation_;
  engine::Plan preferred_;
  std::vector<engine::Cost> bounds_;  // By option: on every schedule that takes it.
};

}  // namespace meetpass::day
