#include "solver/search/buffers.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "solver/search/keep_orders.h"

namespace meetpass::solver {
namespace {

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

}  // namespace meetpass::solver
