#include "solver/engine/annealing/layout.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

namespace meetpass::engine {
namespace {

constexpr Instant kFar = ToInstant(kNever);

void LayOutTrain(TrainId train, const Plan* plan, Layout& layout) {
  const Problem& problem = layout.problem;
  const Range range = problem.trains[train];
  std::vector<Instant> reached(range.size(), kFar);
  reached[0] = 0;
  for (OperationId id = range.begin; id < range.end; ++id) {
    const Operation& operation = problem.operations[id];
    const Tariff& tariff = problem.tariffs[operation.tariff];
    Layout::Step& step = layout.steps[id];
    step.fixed = plan != nullptr && IsFixed(problem, *plan, id);
    step.earliest = step.fixed ? plan->starts[id]
                               : std::max(reached[id - range.begin],
                                          ToInstant(std::max(operation.earliest, problem.now)));
    step.latest = step.fixed ? step.earliest : ToInstant(operation.latest + 1) - 1;
    step.anchored = step.fixed || (id == range.begin && operation.needs.size() > 0 &&
                                   operation.latest == ToSeconds(step.earliest));
    step.duration = ToInstant(operation.least_duration);
    step.needs = operation.needs;
    step.train = train;
    step.priced = tariff.per_second != Cost() || tariff.once != Cost();
    for (const OperationId next : SuccessorsOf(problem, id)) {
      reached[next - range.begin] =
          std::min(reached[next - range.begin], step.earliest + step.duration);
    }
  }
  std::vector<Cost> floors(range.size(), Cost::Infinite());
  floors.back() = Cost();
  for (OperationId id = range.end; id-- > range.begin;) {
    Cost& floor = floors[id - range.begin];
    Layout::Step& step = layout.steps[id];
    const Tariff& tariff = problem.tariffs[problem.operations[id].tariff];
    double later = 0;
    step.to_exit = id + 1 == range.end ? 0 : kFar;
    for (const OperationId next : SuccessorsOf(problem, id)) {
      step.to_exit = std::min(step.to_exit, step.duration + layout.steps[next].to_exit);
      later = std::max(later, layout.prices[next].per_second);
      floor = std::min(floor, floors[next - range.begin]);
    }
    floor += CostOf(problem, id, step.earliest);
    layout.prices[id] = {later + Worth(tariff.per_second), Worth(tariff.once)};
  }
  layout.floors.push_back(floors.front());
}

// A need fails to shield where it is excused from conflicts, where its train's other needs in the
// pool may close the resource for longer, or where it is so short that the release time between
// its neighbours may still count.
void FindShields(Layout& layout) {
  struct Span {
    Instant least = kFar;
    Instant most = 0;
    bool by_way = false;
  };
  const Problem& problem = layout.problem;
  std::vector<Span> spans(problem.pools);
  for (size_t id = 0; id < layout.uses.size(); ++id) {
    const Layout::Use& use = layout.uses[id];
    if (use.blockage) continue;
    Span& span = spans[problem.needs[id].pool];
    span.least = std::min({span.least, use.release_same_way, use.release_other_way});
    span.most = std::max({span.most, use.release_same_way, use.release_other_way});
    span.by_way |= use.release_same_way != use.release_other_way;
  }
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    const Range needs = NeedsOf(problem, train);
    std::map<PoolId, int> visits;
    std::map<PoolId, Instant> longest;
    for (NeedId id = needs.begin; id < needs.end; ++id) ++visits[problem.needs[id].pool];
    for (NeedId id = needs.begin; id < needs.end; ++id) {
      Layout::Use& use = layout.uses[id];
      const PoolId pool = problem.needs[id].pool;
      const Span& span = spans[pool];
      longest[pool] = std::max(longest[pool], use.release_same_way);
      use.shields =
          !use.fixed &&
          (span.by_way ? visits[pool] == 1 &&
                             layout.steps[use.operation].duration + 2 * span.least >= span.most
                       : use.release_same_way == longest[pool]);
    }
  }
}

void IndexLinks(Layout& layout) {
  std::vector<std::pair<OperationId, std::int32_t>> ends;
  for (std::int32_t link = 0; link < std::ssize(layout.problem.links); ++link) {
    ends.emplace_back(layout.problem.links[link].tail, link);
    ends.emplace_back(layout.problem.links[link].head, link);
  }
  std::ranges::sort(ends);
  for (const auto& [operation, link] : ends) {
    Range& range = layout.steps[operation].links;
    if (range.size() == 0) range.begin = static_cast<std::int32_t>(layout.links.size());
    layout.links.push_back(link);
    range.end = static_cast<std::int32_t>(layout.links.size());
  }
}

}  // namespace

Layout::Layout(const Problem& original, const Plan* plan)
    : problem(original), steps(problem.operations.size()), prices(steps.size()), pools(1) {
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    LayOutTrain(train, plan, *this);
  }
  for (const int width : WidthsOfPools(problem, plan)) pools.push_back(pools.back() + width);
  for (const Need& need : problem.needs) {
    const auto release = [&](Seconds seconds) {
      return need.blockage ? 0 : std::max<Instant>(ToInstant(seconds), 1);
    };
    const Step& step = steps[need.operation];
    uses.push_back({release(need.release_same_way), release(need.release_other_way), need.operation,
                    step.train, need.way, need.blockage, step.fixed});
  }
  FindShields(*this);
  IndexLinks(*this);
}

}  // namespace meetpass::engine
