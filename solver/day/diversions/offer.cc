#include "solver/day/diversions/offer.h"

#include <algorithm>
#include <utility>

namespace meetpass::day {

using engine::Cost;
using rail::TrainIndex;

Offer::Offer(const RoutedDay& day, std::vector<Option> options)
    : day_(day),
      options_(std::move(options)),
      trains_(static_cast<TrainIndex>(day.timetable().trains.size())) {
  std::vector<TrainIndex> copied(options_.size());
  std::ranges::transform(options_, copied.begin(), &Option::train);
  situation_ = day.situation().On(CopyTrains(), copied);
  Past past = day.prepared().past;
  for (const TrainIndex train : copied) {
    const auto copy = static_cast<TrainIndex>(past.trains.size());
    past.trains.push_back(Redirect(past.trains[train], ForkOf(copy), *situation_, copy));
  }

  // Whether a connection can be kept depends on the routes, so those are listed afresh.
  std::vector<Demand> demands = ListDemands({*situation_, {}, {}}, past);
  std::erase_if(demands, [](const Demand& any) { return any.connection == nullptr || any.lost; });
  for (const Demand& demand : day.prepared().kept) {
    if (demand.connection == nullptr) CopyDemand(demand, demands);
  }
  formulation_.emplace(*situation_, day.terms().settings, past, demands);
  preferred_ = formulation_->TakePreferred();

  std::vector<Cost> least(trains_);
  for (TrainIndex train = 0; train < trains_; ++train) least[train] = RunAlone(train).cost;
  for (const TrainIndex train : copied) {
    bounds_.push_back(RunAlone(trains_ + static_cast<int>(bounds_.size())).cost);
    least[train] = std::min(least[train], bounds_.back());
  }
  Cost total;
  for (const Cost cost : least) total += cost;
  for (size_t i = 0; i < copied.size(); ++i) bounds_[i] += total - least[copied[i]];
}

// The train itself comes first.
std::vector<TrainIndex> Offer::WithCopies(TrainIndex train) const {
  std::vector<TrainIndex> all = {train};
  for (auto option = std::ranges::lower_bound(options_, train, {}, &Option::train);
       option != options_.end() && option->train == train; ++option) {
    all.push_back(trains_ + static_cast<int>(option - options_.begin()));
  }
  return all;
}

rail::MovementIndex Offer::ForkOf(TrainIndex copy) const {
  const auto [train, route] = options_[copy - trains_];
  const rail::Train& own = day_.timetable().trains[train];
  return rail::ForkOf(own, own.route, route);
}

// With a turnaround or a connection for each pair of routes, but for the connections given up.
std::shared_ptr<const rail::Timetable> Offer::CopyTrains() const {
  const rail::Timetable& own = day_.timetable();
  auto all = std::make_shared<rail::Timetable>(own);
  for (const auto [train, route] : options_)
    all->trains.push_back(rail::OnRoute(own.trains[train], route));
  all->turnarounds.clear();
  for (const rail::Turnaround& turnaround : own.turnarounds) {
    for (const TrainIndex from : WithCopies(turnaround.from)) {
      for (const TrainIndex to : WithCopies(turnaround.to))
        all->turnarounds.push_back({from, to, turnaround.least});
    }
  }
  std::vector<bool> given_up(own.connections.size());
  for (const int dropped : day_.terms().dropped) given_up[dropped] = true;
  for (const Demand& demand : day_.prepared().given_up) {
    if (demand.connection != nullptr && !demand.lost) given_up[demand.ConnectionIn(own)] = true;
  }
  const auto visit_of = [&](TrainIndex copy, rail::Visit visit) {
    return rail::Visit{
        copy, rail::Renumber(own.trains[visit.train], visit.movement, all->trains[copy].route)};
  };
  all->connections.clear();
  for (size_t i = 0; i < given_up.size(); ++i) {
    if (given_up[i]) continue;
    const auto& [from, to, transfer, longest_wait] = own.connections[i];
    for (const TrainIndex feeder : WithCopies(from.train)) {
      for (const TrainIndex onward : WithCopies(to.train)) {
        all->connections.push_back(
            {visit_of(feeder, from), visit_of(onward, to), transfer, longest_wait});
      }
    }
  }
  return all;
}

// The move must start or end a movement that the copy has too.
Move Offer::MoveOf(TrainIndex copy, Move move) const {
  const rail::Train& own = day_.timetable().trains[move.train];
  const rail::Route route = RouteOf(copy);
  if (own.IsOnRoute(move.index) && rail::RoutesThrough(own, move.index)[route])
    return {copy, rail::Renumber(own, move.index, route)};
  return {copy, rail::Renumber(own, move.index - 1, route) + 1};
}

// For the trains and their copies. A commitment ends at the fork. Any other demand is about
// movements that are on every route that is open.
void Offer::CopyDemand(const Demand& demand, std::vector<Demand>& demands) const {
  const auto binds = [&](TrainIndex copy, rail::MovementIndex movement) {
    return demand.kind != Demand::Kind::kCommitment || copy < trains_ || movement < ForkOf(copy);
  };
  for (const Gap& gap : demand.gaps) {
    for (const TrainIndex first : WithCopies(gap.first.train)) {
      for (const TrainIndex second : WithCopies(gap.second.train)) {
        if (!binds(first, gap.first.index - 1) || !binds(second, gap.second.index)) continue;
        demands.push_back(
            {.gaps = {{MoveOf(first, gap.first), MoveOf(second, gap.second), gap.lag}}});
      }
    }
  }
  if (const auto& on_track = demand.on_track) {
    for (const TrainIndex copy : WithCopies(on_track->visit.train)) {
      if (!binds(copy, on_track->visit.movement)) continue;
      const Move start = MoveOf(copy, {on_track->visit.train, on_track->visit.movement});
      demands.push_back({.on_track = {{{copy, start.index}, on_track->track}}});
    }
  }
  if (const auto& deadline = demand.deadline) {
    for (const TrainIndex copy : WithCopies(deadline->move.train))
      demands.push_back({.deadline = {{MoveOf(copy, deadline->move), deadline->time}}});
  }
}

Offer::Alone Offer::RunAlone(TrainIndex chain) const {
  const engine::Problem& problem = chains();
  Alone alone{.cost = formulation_->DiversionCostOf(chain)};
  rail::Seconds start = 0;
  for (engine::OperationId id = problem.trains[chain].begin; id < problem.trains[chain].end; ++id) {
    const engine::Operation& operation = problem.operations[id];
    const rail::Seconds preferred = engine::ToSeconds(preferred_.starts[id]);
    const bool fixed = operation.settled || preferred < problem.now;
    start = fixed ? preferred : std::max({start, problem.now, operation.earliest});
    alone.punctual &= fixed || start <= operation.latest;
    alone.cost += problem.tariffs[operation.tariff].At(start - operation.due).proven_part();
    start += operation.least_duration;
  }
  return alone;
}

Cost Offer::LeastCost() const { return std::ranges::min(bounds_); }

std::vector<Branch> Offer::Branches(Cost cutoff, std::optional<rail::Seconds> max_delay) {
  formulation_->LimitDelay(max_delay);
  std::vector<Branch> branches;
  for (TrainIndex copy = copies().begin; copy < copies().end; ++copy) {
    if (bounds_[copy - trains_] >= cutoff.proven_part() || !RunAlone(copy).punctual) continue;
    const TrainIndex train = options_[copy - trains_].train;
    branches.push_back({.trunk = train,
                        .chain = copy,
                        .fork = ForkOf(copy),
                        .trunk_cost = formulation_->DiversionCostOf(train),
                        .diversion_cost = formulation_->DiversionCostOf(copy)});
  }
  return branches;
}

Cost Offer::DiversionCostsBeside(std::span<const Branch> branches) const {
  Cost diversion_costs;
  for (TrainIndex train = 0; train < trains_; ++train) {
    if (!std::ranges::binary_search(branches, train, {}, &Branch::trunk))
      diversion_costs += formulation_->DiversionCostOf(train);
  }
  return diversion_costs;
}

engine::Plan Offer::Extend(const engine::Plan& plan) const {
  engine::Plan extended = preferred_;
  std::copy_n(plan.starts.begin(), chains().trains[trains_].begin, extended.starts.begin());
  std::copy_n(plan.resources.begin(), NeedsOf(chains(), trains_).begin, extended.resources.begin());
  return extended;
}

}  // namespace meetpass::day
