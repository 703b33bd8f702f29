#include "solver/engine/search/keep_orders.h"

#include <algorithm>
#include <tuple>

#include "solver/engine/core/baseline.h"
#include "solver/engine/search/descent.h"
#include "solver/engine/search/lookahead.h"

namespace meetpass::engine {
namespace {

constexpr std::int64_t kDeadEnds = 50;

}  // namespace

std::vector<Order> OrdersOf(const Workspace& workspace, const Plan& plan) {
  const Problem& problem = workspace.problem();
  const Timeline& timeline = workspace.timeline();
  const Instant forgotten = ToInstant(problem.now) - workspace.occupancy().longest_release();
  struct Stay {
    bool to_come;
    Instant start;
    Instant end;
    NeedId need;

    auto operator<=>(const Stay&) const = default;
  };
  std::vector<Stay> stays;
  for (NeedId id = 0; id < std::ssize(problem.needs); ++id) {
    const Need& need = problem.needs[id];
    const Resource resource = plan.resources[id];
    if (resource == kNoResource || (workspace.Choices(id) >> resource & 1) == 0 ||
        timeline.start(need.operation + 1) < forgotten) {
      continue;
    }
    stays.push_back({need.blockage || !timeline.fixed(need.operation), plan.starts[need.operation],
                     plan.starts[need.operation + 1], id});
  }
  std::ranges::sort(stays);

  // By pool, the needs that a later one may still have to wait for. To follow a need that is to
  // come is to follow all that came before it the same way.
  std::vector<std::vector<NeedId>> ahead(problem.pools);
  std::vector<Order> orders;
  for (const Stay& stay : stays) {
    const Need& need = problem.needs[stay.need];
    std::erase_if(ahead[need.pool], [&](NeedId other) {
      if (plan.resources[other] != plan.resources[stay.need] ||
          workspace.Excused(other, stay.need)) {
        return false;
      }
      if (workspace.train(other) != workspace.train(stay.need))
        orders.push_back({other, stay.need});
      return !need.blockage && problem.needs[other].way == need.way;
    });
    ahead[need.pool].push_back(stay.need);
  }
  return orders;
}

std::vector<Order> WaitsOf(const Workspace& workspace, const Plan& plan) {
  std::vector<Order> waits = OrdersOf(workspace, plan);
  std::erase_if(waits, [&](Order order) {
    const auto [tail, head, lag] = workspace.ArcOf(order);
    return plan.starts[tail] + lag < plan.starts[head] ||
           plan.starts[head] == workspace.timeline().start(head);
  });
  return waits;
}

std::vector<Order> LinksOf(const Problem& problem, const Plan& plan) {
  std::vector<Order> orders;
  for (std::int32_t index = 0; index < std::ssize(problem.links); ++index) {
    if (Holds(problem.links[index], plan)) orders.push_back(Order::OfLink(index));
  }
  return orders;
}

std::optional<Solution> KeepOrders(Path& path, const Plan& plan, const KeepGoing& keep_going) {
  for (const Range clause : path.workspace().problem().clauses) {
    if (clause.size() == 1 && !path.Push({Order::OfLink(clause.begin)})) return std::nullopt;
  }
  for (const Order order : OrdersOf(path.workspace(), plan)) std::ignore = path.Push({order});
  Lookahead lookahead(path);
  Descent descent(path, lookahead, Lookahead::Focus::kEarliest);
  if (descent.Next(Cost::Infinite(), kDeadEnds, keep_going) != Descent::Result::kSolved)
    return std::nullopt;
  return path.Assign();
}

std::optional<Solution> Replay(Path& path, const Plan& plan) {
  std::vector<Order> orders = WaitsOf(path.workspace(), plan);
  std::ranges::copy(LinksOf(path.workspace().problem(), plan), std::back_inserter(orders));
  std::optional<Solution> solution;
  if (std::ranges::all_of(orders, [&](Order order) { return path.Push({order}); }) &&
      path.FindConflicts().empty()) {
    solution = path.Assign();
  }
  path.Truncate(0);
  return solution;
}

std::optional<Plan> Sequence(const Problem& problem, const Plan& plan) {
  if (!UsesTicks(problem)) return plan;
  if (std::ranges::count(plan.resources, kNoResource) > 0) return std::nullopt;
  constexpr std::int64_t kDeadEnds = 1000;
  Problem pinned = problem;
  pinned.now = 0;
  pinned.clauses.clear();
  for (size_t id = 0; id < pinned.operations.size(); ++id) {
    pinned.operations[id].earliest = pinned.operations[id].latest = ToSeconds(plan.starts[id]);
  }
  for (size_t id = 0; id < pinned.needs.size(); ++id) {
    pinned.needs[id].choices = ResourceSet{1} << plan.resources[id];
  }

  Baseline baseline(pinned, plan);
  const std::optional<Root> root = baseline.Relax();
  if (!root) return std::nullopt;
  std::optional<Solution> solution;
  {
    Path path(baseline.finder(), *root);
    Lookahead lookahead(path);
    Descent descent(path, lookahead, Lookahead::Focus::kEarliest);
    const auto result = descent.Next(Cost::Infinite(), kDeadEnds, [] { return true; });
    if (result == Descent::Result::kSolved) solution = path.Assign();
  }
  if (!solution) return std::nullopt;
  baseline.Restore();
  baseline.Adopt(*solution);
  return baseline.plan();
}

}  // namespace meetpass::engine
