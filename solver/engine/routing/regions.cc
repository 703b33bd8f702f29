#include "solver/engine/routing/regions.h"

#include <algorithm>

#include "solver/engine/annealing/focus.h"
#include "solver/engine/routing/chains.h"

namespace meetpass::engine {
namespace {

constexpr std::chrono::milliseconds kSitting(200);
constexpr double kRegionGrowth = 1.1;
constexpr double kLeastSize = 3;

// Whether a train may be in the way of others that run in a span of time, or is linked to any.
bool Matters(const QueueGraph& graph, Range train, Instant from, Instant to) {
  const Layout& layout = graph.layout();
  for (OperationId id = train.begin; id != kNoOperation; id = graph.next(id)) {
    const Layout::Step& step = layout.steps[id];
    if (step.links.size() > 0) return true;
    for (NeedId need = step.needs.begin; need < step.needs.end; ++need) {
      const Layout::Use& use = layout.uses[need];
      const Instant release = std::max(use.release_same_way, use.release_other_way);
      if (graph.start(id) <= to && graph.start(graph.next(id)) + release >= from) return true;
    }
  }
  return false;
}

// Returns what the chains cost in the graph.
Cost Cut(const QueueGraph& graph, const std::vector<TrainId>& region, Chains& chains) {
  const Layout& layout = graph.layout();
  const Problem& problem = layout.problem;
  // No train of the region may lose more time than the latest of them has lost.
  Instant allowance = 0;
  Instant from = ToInstant(kNever);
  Instant to = 0;
  for (const TrainId train : region) {
    const OperationId exit = problem.trains[train].end - 1;
    const Range needs = NeedsOf(problem, train);
    allowance = std::max(allowance, graph.start(exit) - layout.steps[exit].earliest);
    to = std::max(to, graph.start(exit));
    for (NeedId need = needs.begin; need < needs.end; ++need) {
      from = std::min(from, layout.steps[layout.uses[need].operation].earliest);
    }
  }
  Cost cost;
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    const bool free = std::ranges::count(region, train) > 0;
    if (!free && !Matters(graph, problem.trains[train], from, to + allowance)) continue;
    for (OperationId id = problem.trains[train].begin; id != kNoOperation; id = graph.next(id)) {
      Operation& copy = chains.Add(id);
      copy.settled |= !free;
      if (graph.next(id) == kNoOperation) {
        copy.latest = std::min(copy.latest, ToSeconds(graph.start(id) + allowance));
      }
      cost += CostOf(problem, id, graph.start(id));
    }
    chains.EndTrain();
  }
  chains.AddClauses();
  return cost;
}

}  // namespace

std::optional<Plan> Regions::Resolve(const QueueGraph& graph, const KeepGoing& keep_going) {
  const std::vector<TrainId> region = ChooseTrains(graph, static_cast<int>(size_), random_);
  if (region.empty()) return std::nullopt;
  Plan plan = graph.ToPlan();
  Chains chains(graph.layout().problem, plan);
  const Cost cost = Cut(graph, region, chains);
  ChainSolver solver(chains);
  solver.Run(method_, cost, std::chrono::steady_clock::now() + kSitting, keep_going);
  size_ = solver.incumbent().closed()
              ? std::min(size_, static_cast<double>(region.size()) + 1) * kRegionGrowth
              : std::max(size_ / kRegionGrowth, kLeastSize);
  if (!solver.Lift(plan)) return std::nullopt;
  return plan;
}

}  // namespace meetpass::engine
