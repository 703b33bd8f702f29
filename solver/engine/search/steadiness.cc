#include "solver/engine/search/steadiness.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "solver/engine/search/keep_orders.h"

namespace meetpass::engine {
namespace {

using Pair = std::pair<TrainId, TrainId>;

// Each costs as much as a first schedule, and the changes that come soonest matter most.
constexpr size_t kMostPairs = 16;

Plan WithoutChoices(const Workspace& workspace, Plan plan) {
  for (NeedId need = 0; need < std::ssize(plan.resources); ++need) {
    if (!std::has_single_bit(workspace.problem().needs[need].choices))
      plan.resources[need] = kNoResource;
  }
  return plan;
}

Pair PairOf(const Workspace& workspace, Order order) {
  const auto [first, second] = workspace.TrainsOf(order);
  return std::minmax(first, second);
}

// The cost that a change adds to the operations which it makes later.
Cost Harm(const Workspace& workspace, const Solution& before, const Solution& after) {
  const Problem& problem = workspace.problem();
  const Plan from = PlanAfter(problem, before, workspace.plan());
  const Plan to = PlanAfter(problem, after, workspace.plan());
  Cost harm;
  for (OperationId id = 0; id < std::ssize(to.starts); ++id) {
    if (to.starts[id] > from.starts[id])
      harm += CostOf(problem, id, to.starts[id]) - CostOf(problem, id, from.starts[id]);
  }
  return harm;
}

// Those of the orders that the plan does not keep.
std::vector<Order> Reversed(const Workspace& workspace, std::vector<Order> orders,
                            const Plan& plan) {
  std::erase_if(orders, [&](Order order) {
    const auto [tail, head, lag] = workspace.ArcOf(order);
    return plan.starts[tail] + lag <= plan.starts[head];
  });
  return orders;
}

// Whether the order is what keeps its second train waiting, for a first that has yet to leave.
bool Binds(const Workspace& workspace, Order order) {
  const Timeline& timeline = workspace.timeline();
  const Problem& problem = workspace.problem();
  const auto [tail, head, lag] = workspace.ArcOf(order);
  Seconds alone = problem.operations[head].earliest;
  if (head > problem.trains[timeline.train(head)].begin) {
    alone = std::max(
        alone, ToSeconds(timeline.start(head - 1)) + problem.operations[head - 1].least_duration);
  }
  const Seconds freed = ToSeconds(timeline.start(tail) + lag);
  return !timeline.fixed(tail) && freed > alone && freed == ToSeconds(timeline.start(head));
}

}  // namespace

Solution KeepSteady(Path& path, const Plan& published, Solution best,
                    const std::function<bool(Cost)>& worthwhile, const KeepGoing& keep_going) {
  const Workspace& workspace = path.workspace();
  const auto plan_of_best = [&] {
    return WithoutChoices(workspace, PlanAfter(workspace.problem(), best, workspace.plan()));
  };
  const Plan former = WithoutChoices(workspace, published);
  const std::vector<Order> orders = OrdersOf(workspace, former);
  // Takes the orders of the plan, with some put first, unless that gives up a worthwhile gain.
  const auto take = [&](const std::vector<Order>& first, const Plan& plan) {
    std::optional<Solution> other;
    if (std::ranges::all_of(first, [&](Order order) { return path.Push({order}); }))
      other = KeepOrders(path, plan, keep_going);
    path.Truncate(0);
    if (!other) return false;
    const Cost gain = other->cost - best.cost;
    if (worthwhile(gain) && (gain * 2).proven_part() >= Harm(workspace, *other, best).proven_part())
      return false;
    best = *std::move(other);
    return true;
  };
  Plan plan = plan_of_best();
  std::vector<Order> reversed = Reversed(workspace, orders, plan);
  if (reversed.empty() || take({}, former)) return best;
  for (std::set<Pair> tried; tried.size() < kMostPairs;) {
    const auto next = std::ranges::find_if(
        reversed, [&](Order order) { return !tried.contains(PairOf(workspace, order)); });
    if (next == reversed.end()) break;
    const Pair pair = *tried.insert(PairOf(workspace, *next)).first;
    std::vector<Order> restored = reversed;
    std::erase_if(restored, [&](Order order) { return PairOf(workspace, order) != pair; });
    // To take back the only change is to take back all.
    if ((tried.size() == 1 && restored.size() == reversed.size()) || !take(restored, plan))
      continue;
    plan = plan_of_best();
    reversed = Reversed(workspace, orders, plan);
  }
  return best;
}

std::optional<Solution> AddBuffers(Path& path, const Plan& plan, const Buffering& buffering) {
  const Workspace& workspace = path.workspace();
  const std::vector<Order> orders = OrdersOf(workspace, plan);
  for (const Order order : orders) {
    if (!path.Push({order})) return std::nullopt;
  }
  for (const Order link : LinksOf(workspace.problem(), plan)) {
    if (!path.Push({link})) return std::nullopt;
  }
  const Cost base = path.cost();
  const auto affordable = [&](int tier) {
    return (path.cost() - base).tier(tier) * 100 <= base.tier(tier) * buffering.allowance;
  };
  for (const Order order : orders) {
    if (!Binds(workspace, order)) continue;
    Seconds margin = std::min<Seconds>(buffering.most, std::numeric_limits<std::int16_t>::max());
    if (!buffering.published.empty()) {
      const OperationId head = workspace.ArcOf(order).head;
      const Seconds left =
          ToSeconds(buffering.published[head]) - ToSeconds(workspace.timeline().start(head));
      if (left >= 0) margin = std::min(margin, left);
    }
    if (margin == 0 || !path.Push({order, true, static_cast<std::int16_t>(margin)})) continue;
    if (!affordable(0) || !affordable(1)) path.Truncate(path.size() - 1);
  }
  return path.FindConflicts().empty() ? path.Assign() : std::nullopt;
}

}  // namespace meetpass::engine
