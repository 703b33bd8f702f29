#include "solver/search/rescue.h"

#include <utility>

#include "solver/core/insertion.h"
#include "solver/core/path.h"
#include "solver/search/descent.h"
#include "solver/search/lookahead.h"

namespace meetpass::solver {
namespace {

// Of each of two descents: some tens of milliseconds.
constexpr std::int64_t kDeadEnds = 2000;

bool Begun(const Workspace& workspace, TrainId train) {
  return workspace.timeline().fixed(workspace.problem().trains[train].begin);
}

// The trains that insertion cannot place.
std::vector<bool> Core(const Workspace& workspace) {
  const Problem& problem = workspace.problem();
  const std::vector<TrainId> order = InsertionOrder(problem);
  std::vector<size_t> turns(order.size());
  std::vector<bool> core(order.size());
  for (size_t turn = 0; turn < order.size(); ++turn) {
    turns[order[turn]] = turn;
    core[order[turn]] = Begun(workspace, order[turn]);
  }
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::int32_t link = 0; link < std::ssize(problem.links); ++link) {
      const auto [leader, follower] = workspace.TrainsOf(Order::OfLink(link));
      // A link that ends at a fixed start is one way of a clause that has others.
      if (core[leader] || workspace.timeline().fixed(problem.links[link].head)) continue;
      if (core[follower] || turns[leader] > turns[follower]) grown = core[leader] = true;
    }
  }
  return core;
}

// A solution as if only these trains were there.
std::optional<Solution> SolveFor(const std::vector<bool>& trains, ConflictFinder& finder,
                                 const Root& root) {
  for (TrainId train = 0; train < std::ssize(trains); ++train) finder.Hide(train, !trains[train]);
  std::optional<Solution> solution;
  for (const auto focus : {Lookahead::Focus::kEarliest, Lookahead::Focus::kCostliest}) {
    Path path(finder, root);
    Lookahead lookahead(path);
    const auto result =
        Descent(path, lookahead, focus).Next(Cost::Infinite(), kDeadEnds, [] { return true; });
    if (result == Descent::Result::kSolved) solution = path.Assign();
    if (result != Descent::Result::kStopped) break;
  }
  for (TrainId train = 0; train < std::ssize(trains); ++train) finder.Hide(train, false);
  return solution;
}

}  // namespace

std::optional<Solution> Rescue(ConflictFinder& finder, const Root& root) {
  const Workspace& workspace = finder.workspace();
  std::vector<bool> core = Core(workspace);
  const std::optional<Solution> solution = SolveFor(core, finder, root);
  if (!solution) return std::nullopt;
  const Problem& problem = workspace.problem();
  return InsertOneByOne(problem, PlanAfter(problem, *solution, workspace.plan()), std::move(core));
}

std::vector<TrainId> BlockedTrains(ConflictFinder& finder, const Root& root) {
  const Workspace& workspace = finder.workspace();
  std::vector<bool> trains(workspace.problem().trains.size());
  for (TrainId train = 0; train < std::ssize(trains); ++train) {
    trains[train] = Begun(workspace, train) &&
                    !workspace.timeline().fixed(workspace.problem().trains[train].end - 1);
  }
  std::vector<TrainId> blocked;
  for (TrainId train = 0; train < std::ssize(trains); ++train) {
    if (!trains[train]) continue;
    trains[train] = false;
    if (!SolveFor(trains, finder, root)) continue;
    trains[train] = true;
    blocked.push_back(train);
  }
  return blocked;
}

}  // namespace meetpass::solver
