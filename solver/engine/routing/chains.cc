#include "solver/engine/routing/chains.h"

#include <algorithm>

#include "solver/engine/cbc/conflict_generation.h"

namespace meetpass::engine {

Chains::Chains(const Problem& original, const Plan& plan)
    : original_(original), plan_(plan), copies_(original.operations.size(), kNoOperation) {
  problem_.tariffs = original.tariffs;
  problem_.tariffs.emplace_back();
  problem_.pools = original.pools;
  problem_.now = original.now;
}

Operation& Chains::Append(OperationId origin, Operation operation) {
  const auto id = static_cast<OperationId>(problem_.operations.size());
  const auto next = static_cast<std::int32_t>(problem_.successors.size());
  operation.successors = {next, next + 1};
  problem_.successors.push_back(id + 1);
  origins_.push_back(origin);
  return problem_.operations.emplace_back(operation);
}

Operation& Chains::Add(OperationId origin) {
  Operation operation = original_.operations[origin];
  copies_[origin] = static_cast<OperationId>(problem_.operations.size());
  const auto first = static_cast<NeedId>(problem_.needs.size());
  for (NeedId need = operation.needs.begin; need < operation.needs.end; ++need) {
    problem_.needs.emplace_back(original_.needs[need]).operation = copies_[origin];
    preferred_.resources.push_back(plan_.resources[need]);
  }
  operation.needs = {first, first + operation.needs.size()};
  const Instant planned = plan_.starts[origin];
  preferred_.starts.push_back(planned == kSkipped ? ToInstant(problem_.now) : planned);
  return Append(origin, operation);
}

void Chains::AddStub(OperationId origin, Operation stub) {
  const auto need = static_cast<NeedId>(problem_.needs.size());
  stub.needs = {need, need};
  stub.tariff = static_cast<std::int32_t>(problem_.tariffs.size() - 1);
  preferred_.starts.push_back(ToInstant(problem_.now));
  Append(origin, stub);
}

void Chains::EndTrain() {
  problem_.successors.pop_back();
  --problem_.operations.back().successors.end;
  problem_.trains.push_back({problem_.trains.empty() ? 0 : problem_.trains.back().end,
                             static_cast<OperationId>(problem_.operations.size())});
}

void Chains::AddClauses() {
  for (const Range clause : original_.clauses) {
    const auto links = std::span(original_.links).subspan(clause.begin, clause.size());
    if (std::ranges::any_of(links, [&](const Link& link) {
          return copies_[link.tail] == kNoOperation || copies_[link.head] == kNoOperation;
        })) {
      continue;
    }
    const auto first = static_cast<std::int32_t>(problem_.links.size());
    for (const Link& link : links) {
      problem_.links.push_back({copies_[link.tail], copies_[link.head], link.lag});
    }
    problem_.clauses.push_back({first, first + clause.size()});
  }
}

void Chains::Lift(const Plan& plan, Plan& lifted) const {
  for (OperationId id = 0; id < std::ssize(origins_); ++id) {
    const Range needs = problem_.operations[id].needs;
    lifted.starts[origins_[id]] = plan.starts[id];
    std::copy_n(plan.resources.begin() + needs.begin, needs.size(),
                lifted.resources.begin() + original_.operations[origins_[id]].needs.begin);
  }
}

ChainSolver::ChainSolver(const Chains& chains)
    : chains_(chains),
      baseline_(chains.problem(), chains.preferred()),
      root_(baseline_.Relax()),
      incumbent_(root_ ? root_->mark.cost : Cost::Infinite()) {}

void ChainSolver::Run(Author method, Cost cap, std::chrono::steady_clock::time_point deadline,
                      const KeepGoing& keep_going) {
  incumbent_.Cap(cap);
  if (incumbent_.closed()) return;
  const KeepGoing in_time = [&] {
    return std::chrono::steady_clock::now() < deadline && !incumbent_.closed() && keep_going();
  };
  if (method == Author::kCbc) {
    RunConflictGeneration(baseline_.finder(), *root_, incumbent_, conflicts_, deadline, in_time);
    return;
  }
  if (!search_) search_.emplace(baseline_.workspace(), *root_, incumbent_);
  search_->Run(baseline_.finder(), in_time);
}

bool ChainSolver::Lift(Plan& plan) const {
  const auto best = incumbent_.standing().best;
  if (best) chains_.Lift(PlanAfter(chains_.problem(), *best, chains_.preferred()), plan);
  return best != nullptr;
}

}  // namespace meetpass::engine
