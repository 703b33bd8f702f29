#include "solver/engine/routing/folding.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <tuple>

namespace meetpass::engine {
namespace {

constexpr int kLargestPool = std::numeric_limits<ResourceSet>::digits;

// Sets of pools that can become one.
class PoolUnion {
 public:
  explicit PoolUnion(const std::vector<int>& widths) : parents_(widths.size()), widths_(widths) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  PoolId Find(PoolId pool) {
    while (parents_[pool] != pool) pool = parents_[pool] = parents_[parents_[pool]];
    return pool;
  }
  // False if the pool would be too large.
  bool Join(PoolId a, PoolId b) {
    a = Find(a);
    b = Find(b);
    if (a == b) return true;
    if (widths_[a] + widths_[b] > kLargestPool) return false;
    parents_[b] = a;
    widths_[a] += widths_[b];
    return true;
  }

 private:
  std::vector<PoolId> parents_;
  std::vector<int> widths_;
};

bool DifferOnlyInResource(const Problem& problem, OperationId a, OperationId b) {
  const auto traits = [&](OperationId id) {
    const Operation& operation = problem.operations[id];
    const Need& need = problem.needs[operation.needs.begin];
    return std::tuple(operation.earliest, operation.latest, operation.least_duration, operation.due,
                      operation.tariff, need.release_same_way, need.release_other_way, need.way);
  };
  return traits(a) == traits(b) &&
         std::ranges::equal(SuccessorsOf(problem, a), SuccessorsOf(problem, b));
}

}  // namespace

Folding::Folding(const Problem& original, const Plan* plan) : original_(original) {
  FindTwins(WidthsOfPools(original, plan));
  Build();
}

void Folding::FindTwins(const std::vector<int>& widths) {
  const auto count = static_cast<OperationId>(original_.operations.size());
  std::vector<std::vector<OperationId>> predecessors(count);
  std::vector<bool> foldable(count);
  for (OperationId id = 0; id < count; ++id) {
    for (const OperationId next : SuccessorsOf(original_, id)) predecessors[next].push_back(id);
    foldable[id] = original_.operations[id].needs.size() == 1 && !original_.operations[id].settled;
  }
  for (const Link& link : original_.links) foldable[link.tail] = foldable[link.head] = false;

  PoolUnion pools(widths);
  const auto pool_of = [&](OperationId id) {
    return original_.needs[original_.operations[id].needs.begin].pool;
  };
  leaders_.resize(count);
  for (OperationId id = 0; id < count; ++id) {
    leaders_[id] = id;
    if (!foldable[id] || predecessors[id].empty()) continue;
    for (const OperationId other : SuccessorsOf(original_, predecessors[id].front())) {
      if (other < id && leaders_[other] == other && foldable[other] &&
          predecessors[other] == predecessors[id] && DifferOnlyInResource(original_, other, id) &&
          pools.Join(pool_of(other), pool_of(id))) {
        leaders_[id] = other;
        break;
      }
    }
  }

  std::vector<PoolId> numbers(original_.pools, -1);
  std::vector<int> filled(original_.pools);
  for (PoolId pool = 0; pool < original_.pools; ++pool) {
    const PoolId root = pools.Find(pool);
    if (numbers[root] < 0) numbers[root] = folded_.pools++;
    places_.push_back({numbers[root], filled[root]});
    filled[root] += widths[pool];
  }
}

void Folding::Build() {
  folded_.tariffs = original_.tariffs;
  folded_.clauses = original_.clauses;
  folded_.now = original_.now;
  for (const Range train : original_.trains) {
    const auto first = static_cast<OperationId>(folded_.operations.size());
    for (OperationId id = train.begin; id < train.end; ++id) {
      const bool leads = leaders_[id] == id;
      images_.push_back(leads ? static_cast<OperationId>(folded_.operations.size())
                              : images_[leaders_[id]]);
      if (leads) folded_.operations.push_back(original_.operations[id]);
      Range& needs = folded_.operations[images_[id]].needs;
      if (leads) needs.begin = static_cast<NeedId>(folded_.needs.size());
      for (Need need : NeedsOfOperation(original_, id)) {
        need.choices <<= places_[need.pool].shift;
        need.pool = places_[need.pool].pool;
        need.operation = images_[id];
        if (leads) {
          folded_.needs.push_back(need);
        } else {
          folded_.needs[needs.begin].choices |= need.choices;
        }
      }
      if (leads) needs.end = static_cast<NeedId>(folded_.needs.size());
    }
    folded_.trains.push_back({first, static_cast<OperationId>(folded_.operations.size())});
  }
  for (OperationId id = 0; id < std::ssize(leaders_); ++id) {
    if (leaders_[id] != id) continue;
    Range& successors = folded_.operations[images_[id]].successors;
    successors.begin = static_cast<std::int32_t>(folded_.successors.size());
    for (const OperationId next : SuccessorsOf(original_, id)) {
      if (leaders_[next] == next) folded_.successors.push_back(images_[next]);
    }
    successors.end = static_cast<std::int32_t>(folded_.successors.size());
  }
  for (const Link& link : original_.links) {
    folded_.links.push_back({images_[link.tail], images_[link.head], link.lag});
  }
}

Plan Folding::Fold(const Plan& plan) const {
  Plan folded = EmptyPlan(folded_);
  for (OperationId id = 0; id < std::ssize(images_); ++id) {
    if (plan.starts[id] == kSkipped) continue;
    folded.starts[images_[id]] = plan.starts[id];
    const Range needs = original_.operations[id].needs;
    for (NeedId need = needs.begin; need < needs.end; ++need) {
      folded.resources[folded_.operations[images_[id]].needs.begin + need - needs.begin] =
          static_cast<Resource>(plan.resources[need] + places_[original_.needs[need].pool].shift);
    }
  }
  return folded;
}

Plan Folding::Unfold(const Plan& plan) const {
  Plan unfolded = EmptyPlan(original_);
  std::vector<bool> taken(plan.starts.size());
  for (OperationId id = 0; id < std::ssize(images_); ++id) {
    const OperationId image = images_[id];
    if (plan.starts[image] == kSkipped || taken[image]) continue;
    const Range needs = original_.operations[id].needs;
    bool fits = true;
    for (NeedId need = needs.begin; need < needs.end && fits; ++need) {
      const int resource =
          plan.resources[folded_.operations[image].needs.begin + need - needs.begin] -
          places_[original_.needs[need].pool].shift;
      // A settled operation has no twin, and may hold a resource that it could not choose.
      fits = original_.operations[id].settled ||
             (resource >= 0 && (original_.needs[need].choices >> resource & 1) != 0);
      if (fits) unfolded.resources[need] = static_cast<Resource>(resource);
    }
    if (fits) unfolded.starts[id] = plan.starts[image];
    taken[image] = fits;
  }
  return unfolded;
}

}  // namespace meetpass::engine
