#include "solver/engine/core/baseline.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "solver/engine/core/insertion.h"

namespace meetpass::engine {

Baseline::Baseline(const Problem& problem, Plan preferred)
    : problem_(problem),
      plan_(std::move(preferred)),
      workspace_(problem, plan_),
      finder_(workspace_),
      held_(problem.trains.size(), 1) {}

std::span<const Instant> Baseline::StartsOf(TrainId train) const {
  const Range range = problem_.trains[train];
  return std::span(plan_.starts).subspan(range.begin, range.size());
}

void Baseline::Reload() {
  for (TrainId train = 0; train < std::ssize(held_); ++train) {
    workspace_.Reload(train);
    if (valid_) Review(train);
  }
}

// Brings the workspace and `held_` in line with a train's plan.
void Baseline::Review(TrainId train) {
  Instant alone = 0;
  held_[train] = 0;
  for (OperationId id = problem_.trains[train].begin; id < problem_.trains[train].end; ++id) {
    const Operation& operation = problem_.operations[id];
    workspace_.Set(id, plan_.starts[id]);
    alone = std::max(alone, ToInstant(operation.earliest));
    if (plan_.starts[id] != alone || ToSeconds(alone) > operation.latest) held_[train] = 1;
    alone += ToInstant(operation.least_duration);
  }
}

Solution Baseline::Fallback() {
  if (!valid_) return InsertOneByOne(problem_, plan_, std::vector<bool>(held_.size()));
  return {.runs = {}, .cost = workspace_.timeline().cost()};
}

bool Baseline::Punctual(TrainId train, std::span<const Instant> starts) const {
  for (int i = 0; i < std::ssize(starts); ++i) {
    const Seconds start = ToSeconds(starts[i]);
    const Seconds latest = problem_.operations[problem_.trains[train].begin + i].latest;
    if (start > latest && start >= problem_.now) return false;
  }
  return true;
}

bool Baseline::Punctual(const Solution& solution) const {
  IdSet replaced(problem_.trains.size());
  for (const Run& run : solution.runs) {
    if (!Punctual(run.train, run.starts)) return false;
    replaced.Insert(run.train);
  }
  for (TrainId train = 0; train < std::ssize(held_); ++train) {
    if (held_[train] != 0 && !replaced.contains(train) && !Punctual(train, StartsOf(train))) {
      return false;
    }
  }
  return true;
}

std::optional<Root> Baseline::Relax() {
  assert(displaced_.empty());
  Root root;
  bool punctual = true;
  const Instant now = ToInstant(problem_.now);
  for (TrainId train = 0; train < std::ssize(held_); ++train) {
    if (held_[train] == 0 || StartsOf(train).back() < now) continue;
    Instant start = 0;
    bool displaced = !valid_;
    for (OperationId id = problem_.trains[train].begin; id < problem_.trains[train].end; ++id) {
      const Operation& operation = problem_.operations[id];
      if (plan_.starts[id] < now || operation.settled) {
        start = plan_.starts[id];
      } else {
        start = std::max({start, now, ToInstant(operation.earliest)});
        punctual = punctual && ToSeconds(start) <= operation.latest;
      }
      if (!valid_ || start != plan_.starts[id]) {
        workspace_.Set(id, start);
        const Range needs = valid_ ? workspace_.NeedsAround(id) : operation.needs;
        for (NeedId need = needs.begin; need < needs.end; ++need) {
          root.conflicts.suspects.push_back(need);
        }
        displaced = true;
      }
      start += ToInstant(operation.least_duration);
    }
    if (displaced) displaced_.push_back(train);
  }
  root.mark = workspace_.mark();
  relaxed_cost_ = root.mark.cost;
  if (!punctual) return std::nullopt;
  root.displaced = displaced_;
  finder_.ForgetGivingUp();
  finder_.Find(root.conflicts, root.conflicts);
  return root;
}

void Baseline::Restore() {
  workspace_.Undo({.cost = relaxed_cost_});
  for (const TrainId train : displaced_) {
    for (OperationId id = problem_.trains[train].begin; id < problem_.trains[train].end; ++id) {
      workspace_.Set(id, plan_.starts[id]);
    }
  }
  displaced_.clear();
}

void Baseline::Adopt(const Solution& solution) {
  Apply(problem_, solution, plan_);
  for (const Run& run : solution.runs) Review(run.train);
  if (!std::exchange(valid_, true)) {
    for (TrainId train = 0; train < std::ssize(held_); ++train) Review(train);
  }
  assert(workspace_.timeline().cost() == SolutionOf(problem_, plan_).cost);
}

}  // namespace meetpass::engine
