#include "solver/day/diversions/graft.h"

#include <algorithm>
#include <utility>

namespace meetpass::day {

using engine::Cost;
using engine::OperationId;
using engine::Range;
using engine::TrainId;

Graft::Graft(const engine::Problem& chains, Range spare, std::vector<Branch> branches)
    : chains_(chains),
      spare_(spare),
      branches_(std::move(branches)),
      stretch_(std::ssize(branches_) + 1),
      places_(chains.operations.size(), engine::kNoOperation),
      owners_(chains.operations.size()),
      branch_of_(chains.trains.size()) {
  problem_.pools = chains.pools;
  problem_.now = chains.now;
  for (const engine::Tariff& tariff : chains.tariffs)
    problem_.tariffs.push_back({Stretch(tariff.per_second), Stretch(tariff.once)});
  for (const Branch& branch : branches_) branch_of_[branch.chain] = &branch;
  for (TrainId train = 0; train < std::ssize(chains.trains); ++train) {
    std::fill_n(owners_.begin() + chains.trains[train].begin, chains.trains[train].size(), train);
    if (train >= spare.begin && train < spare.end) continue;
    AddTrain(train);
  }
  for (const Range clause : chains.clauses) AddClause(clause);
}

std::span<const Branch> Graft::BranchesOf(TrainId trunk) const {
  return {std::ranges::lower_bound(branches_, trunk, {}, &Branch::trunk),
          std::ranges::upper_bound(branches_, trunk, {}, &Branch::trunk)};
}

Cost Graft::Stretch(Cost cost) const {
  return Cost(cost.tier(0), cost.tier(1) * stretch_, cost.tier(2));
}

Cost Graft::TrueCost(Cost cost) const {
  return Cost(cost.tier(0), std::max<std::int64_t>(cost.tier(1), 0) / stretch_);
}

// With the needs that it has among the chains, and no successors yet.
OperationId Graft::Add(engine::Operation operation) {
  const auto id = static_cast<OperationId>(problem_.operations.size());
  const auto first = static_cast<engine::NeedId>(problem_.needs.size());
  for (engine::NeedId need = operation.needs.begin; need < operation.needs.end; ++need)
    problem_.needs.emplace_back(chains_.needs[need]).operation = id;
  operation.needs = {first, first + operation.needs.size()};
  problem_.operations.push_back(operation);
  return id;
}

// Returns the first that it adds.
OperationId Graft::AddChain(TrainId chain, int from) {
  const Range range = chains_.trains[chain];
  for (OperationId id = range.begin + from; id < range.end; ++id)
    places_[id] = Add(chains_.operations[id]);
  return places_[range.begin + from];
}

// An operation that takes no time, and is always late.
OperationId Graft::AddToll(Cost diversion_cost) {
  problem_.tariffs.push_back({.once = diversion_cost});
  return Add({.due = -1, .tariff = static_cast<std::int32_t>(problem_.tariffs.size()) - 1});
}

// The trunk and then each branch, every one followed by its diversion cost, and last an exit for
// them all.
void Graft::AddTrain(TrainId trunk) {
  const std::span<const Branch> branches = BranchesOf(trunk);
  const OperationId first = AddChain(trunk, 0);
  std::vector<OperationId> diversion_costs;
  std::vector<std::pair<OperationId, OperationId>> forks;
  if (!branches.empty()) diversion_costs.push_back(AddToll(Stretch(branches.front().trunk_cost)));
  for (const Branch& branch : branches) {
    for (int i = 0; i < branch.fork; ++i)
      places_[chains_.trains[branch.chain].begin + i] = first + i;
    forks.emplace_back(first + branch.fork - 1, AddChain(branch.chain, branch.fork));
    diversion_costs.push_back(AddToll(Stretch(branch.diversion_cost) + Cost(0, 1)));
  }
  if (!branches.empty()) AddToll({});
  const auto end = static_cast<OperationId>(problem_.operations.size());
  for (OperationId id = first; id < end; ++id) {
    Range& successors = problem_.operations[id].successors;
    successors.begin = static_cast<std::int32_t>(problem_.successors.size());
    if (id + 1 < end)
      problem_.successors.push_back(std::ranges::count(diversion_costs, id) > 0 ? end - 1 : id + 1);
    for (const auto& [from, to] : forks) {
      if (from == id) problem_.successors.push_back(to);
    }
    successors.end = static_cast<std::int32_t>(problem_.successors.size());
  }
  problem_.trains.push_back({first, end});
}

// Leaves out a clause of a chain that is left out, and one that a branch only repeats from its
// trunk.
void Graft::AddClause(Range clause) {
  const auto links = std::span(chains_.links).subspan(clause.begin, clause.size());
  std::vector<OperationId> operations;
  for (const engine::Link& link : links)
    operations.insert(operations.end(), {link.tail, link.head});
  for (const OperationId id : operations) {
    const Branch* branch = branch_of_[owners_[id]];
    const auto is_past_fork = [&](OperationId other) {
      return owners_[other] == branch->chain &&
             other >= chains_.trains[branch->chain].begin + branch->fork;
    };
    if (places_[id] == engine::kNoOperation ||
        (branch && std::ranges::none_of(operations, is_past_fork)))
      return;
  }
  const auto first = static_cast<std::int32_t>(problem_.links.size());
  for (const engine::Link& link : links)
    problem_.links.push_back({places_[link.tail], places_[link.head], link.lag});
  problem_.clauses.push_back({first, first + clause.size()});
}

engine::Plan Graft::OnTrunks(const engine::Plan& plan) const {
  engine::Plan grafted = engine::EmptyPlan(problem_);
  for (OperationId id = 0; id < std::ssize(places_); ++id) {
    if (owners_[id] >= spare_.begin && owners_[id] < spare_.end) continue;
    grafted.starts[places_[id]] = plan.starts[id];
    const Range needs = chains_.operations[id].needs;
    std::copy_n(plan.resources.begin() + needs.begin, needs.size(),
                grafted.resources.begin() + problem_.operations[places_[id]].needs.begin);
  }
  for (const Branch& branch : branches_) {
    const OperationId last = places_[chains_.trains[branch.trunk].end - 1];
    const OperationId exit = problem_.successors[problem_.operations[last + 1].successors.begin];
    grafted.starts[last + 1] = grafted.starts[exit] = grafted.starts[last];
  }
  return grafted;
}

engine::Run Graft::RunOf(TrainId train, const engine::Plan& plan) const {
  engine::Run run{.train = train};
  for (const Branch& branch : BranchesOf(train)) {
    if (plan.starts[places_[chains_.trains[branch.chain].end - 1]] != engine::kSkipped)
      run.train = branch.chain;
  }
  for (OperationId id = chains_.trains[run.train].begin; id < chains_.trains[run.train].end; ++id) {
    run.starts.push_back(plan.starts[places_[id]]);
    const Range needs = problem_.operations[places_[id]].needs;
    run.resources.insert(run.resources.end(), plan.resources.begin() + needs.begin,
                         plan.resources.begin() + needs.end);
  }
  return run;
}

}  // namespace meetpass::day
