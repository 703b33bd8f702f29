#include "solver/engine/annealing/focus.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/engine/annealing/margins.h"
#include "solver/engine/annealing/random.h"

namespace meetpass::engine {
namespace {

constexpr double kOutOfReach = std::numeric_limits<double>::infinity();
// Seconds added for each train by way of which another is reached.
constexpr double kHop = 60;

// Lowers each other train's distance to the least time that lies between it and this one, as seen
// from that distance.
void Approach(const QueueGraph& graph, TrainId train, double from, std::mt19937& random,
              std::vector<double>& distances) {
  const Layout& layout = graph.layout();
  const Range needs = NeedsOf(layout.problem, train);
  std::uniform_real_distribution<double> blur(0.5, 2);
  const auto meet = [&](NeedId first, NeedId second, NeedId other) {
    const Layout::Use& use = layout.uses[other];
    if (use.fixed && layout.steps[graph.next(use.operation)].fixed) return;
    const Instant apart =
        graph.StartOf(second) - graph.start(graph.EndOf(first)) - layout.Release(first, second);
    distances[use.train] =
        std::min(distances[use.train],
                 from + (InSeconds(std::max<Instant>(apart, 0)) + kHop) * blur(random));
  };
  for (NeedId need = needs.begin; need < needs.end; ++need) {
    const QueueGraph::Slot& slot = graph.slot(need);
    if (slot.resource < 0) continue;
    if (graph.is_need(slot.before)) meet(slot.before, need, slot.before);
    if (graph.is_need(slot.after)) meet(need, slot.after, slot.after);
  }
}

// What a train costs more in the graph than it would alone, as a Worth.
double Excess(const QueueGraph& graph, TrainId train) {
  const Layout& layout = graph.layout();
  Cost cost;
  for (OperationId id = layout.problem.trains[train].begin; id != kNoOperation;
       id = graph.next(id)) {
    if (layout.steps[id].priced) cost += CostOf(layout.problem, id, graph.start(id));
  }
  return std::max(0.0, Worth(cost - layout.floors[train]));
}

}  // namespace

std::vector<TrainId> ChooseTrains(const QueueGraph& graph, int count, std::mt19937& random) {
  std::vector<double> weights(graph.layout().floors.size());
  // One very late train must not draw all the attention.
  for (TrainId train = 0; train < std::ssize(weights); ++train) {
    weights[train] = std::sqrt(Excess(graph, train));
  }
  if (std::ranges::none_of(weights, [](double excess) { return excess > 0; })) return {};
  std::vector<double> distances(weights.size(), kOutOfReach);
  distances[std::discrete_distribution<TrainId>(weights.begin(), weights.end())(random)] = 0;
  std::vector<TrainId> focus;
  while (std::ssize(focus) < count) {
    for (const TrainId train : focus) distances[train] = kOutOfReach;
    const auto nearest = std::ranges::min_element(distances);
    if (*nearest == kOutOfReach) break;
    focus.push_back(static_cast<TrainId>(nearest - distances.begin()));
    Approach(graph, focus.back(), *nearest, random, distances);
  }
  return focus;
}

std::optional<TrainId> ChooseCulprit(const QueueGraph& graph, std::span<const TrainId> trains,
                                     std::mt19937& random) {
  const Layout& layout = graph.layout();
  std::optional<TrainId> culprit;
  double sum = 0;
  for (const TrainId train : trains) {
    for (OperationId id = layout.problem.trains[train].begin; id != kNoOperation;
         id = graph.next(id)) {
      const double wait = InSeconds(graph.WaitBefore(id));
      const OperationId cause = wait > 0 ? graph.CauseOf(id) : kNoOperation;
      if (cause == kNoOperation) continue;
      // One that is late itself only passes the wait on.
      const double own = wait - InSeconds(graph.start(cause) - layout.steps[cause].earliest);
      if (own <= 0) continue;
      sum += own * own;
      if (Fraction(random) * sum < own * own) culprit = layout.steps[cause].train;
    }
  }
  return culprit;
}

Focus FocusOn(const QueueGraph& graph, std::span<const TrainId> trains, double share,
              std::mt19937& random) {
  const Layout& layout = graph.layout();
  Focus focus;
  std::vector<OperationId>& operations = focus.operations;
  int waits = 0;
  for (const TrainId train : trains) {
    const Range range = layout.problem.trains[train];
    const double once =
        std::ranges::max(std::span(layout.prices).subspan(range.begin, range.size()), {},
                         &Layout::Price::once)
            .once;
    for (OperationId id = range.begin; id != kNoOperation; id = graph.next(id)) {
      if (layout.steps[id].fixed) continue;
      const Seconds wait = ToSeconds(graph.WaitBefore(id));
      operations.push_back(id);
      if (wait <= 0) continue;
      ++waits;
      focus.stake += static_cast<double>(wait) * layout.prices[id].per_second + once;
    }
  }
  if (operations.empty()) return focus;
  focus.stake /= std::max(waits, 1);
  std::ranges::sort(operations, {}, [&](OperationId id) { return std::pair(graph.start(id), id); });
  // A span that would stick out is moved in, so that both ends get their due.
  const auto all = std::ssize(operations);
  const auto size =
      std::clamp<std::ptrdiff_t>(std::lround(share * static_cast<double>(all)), 1, all);
  const auto first = std::clamp<std::ptrdiff_t>(
      static_cast<std::ptrdiff_t>(random() % all) - size / 2, 0, all - size);
  focus.from = first == 0 ? 0 : graph.start(operations[first]);
  focus.to = first + size == all ? ToInstant(kNever) : graph.start(operations[first + size]);
  operations = {operations.begin() + first, operations.begin() + first + size};
  return focus;
}

}  // namespace meetpass::engine
