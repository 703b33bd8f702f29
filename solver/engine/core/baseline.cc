#include "solver/engine/core/baseline.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "solver/engine/core/insertion.h"

namespace meetpass::engine {

Baseline::Baseline(const Problem& problem, Plan wish)
    : problem_(problem),
      plan_(std::move(wish)),
      workspace_(problem, plan_),
      finder_(workspace_),
      held_(problem.trains.size(), 1) {}

std::span<const Instant> Baseline::StartsOf(TrainId train) const {
  const Range range = problem_.trains[train];
  return std::span(plan_.starts).subspan(range.begin, range.size());
}

std::vector<TrainId> Baseline::KeepOrder(std::span<const TrainId> changed) {
  for (const TrainId train : changed) workspace_.Reload(train);
  if (!valid_) return {};

  // The workspace keeps the old times until the end. They give the orders, and taking operations by
  // them meets each after all that can push it.
  workspace_.Sync();
  const Timeline& old = workspace_.timeline();
  const Occupancy& occupancy = workspace_.occupancy();
  using Entry = std::pair<Instant, OperationId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  IdSet moved(problem_.trains.size());
  const auto push = [&](OperationId operation, Instant start) {
    if (start <= plan_.starts[operation]) return;
    if (plan_.starts[operation] == old.start(operation))
      queue.emplace(old.start(operation), operation);
    plan_.starts[operation] = start;
    moved.Insert(old.train(operation));
  };
  const auto push_next = [&](OperationId id) {
    if (id + 1 == problem_.trains[old.train(id)].end) return;
    push(id + 1, plan_.starts[id] + ToInstant(problem_.operations[id].least_duration));
  };

  for (const TrainId train : changed) {
    for (OperationId id = problem_.trains[train].begin; id < problem_.trains[train].end; ++id) {
      push(id, ToInstant(problem_.operations[id].earliest));
      push_next(id);
    }
  }
  while (!queue.empty()) {
    const OperationId id = queue.top().second;
    queue.pop();
    push_next(id);
    const Range ended = {workspace_.NeedsAround(id).begin, problem_.operations[id].needs.begin};
    for (NeedId need = ended.begin; need < ended.end; ++need) {
      for (const Occupancy::Slot& later : occupancy.After(need)) {
        if (later.start >= plan_.starts[id] + occupancy.longest_release()) break;
        if (plan_.resources[later.need] != plan_.resources[need] || later.train == old.train(id)) {
          continue;
        }
        const Need& next = problem_.needs[later.need];
        push(next.operation, plan_.starts[id] + Release(problem_.needs[need], next));
      }
    }
  }
  for (const TrainId train : moved) Review(train);
  for (const TrainId train : changed) Review(train);
  return moved.ids();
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
}

}  // namespace meetpass::engine
