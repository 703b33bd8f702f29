#include "solver/engine/search/feasibility.h"

#include <algorithm>
#include <span>
#include <utility>

#include "solver/engine/core/insertion.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/descent.h"
#include "solver/engine/search/lookahead.h"

namespace meetpass::engine {
namespace {

// Of a descent that is always made, and of one that is made only to be thorough.
constexpr std::int64_t kFewDeadEnds = 20;
constexpr std::int64_t kManyDeadEnds = 2000;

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

// Makes the links hold that have no alternative. False if they contradict each other.
bool PushSoleLinks(const std::vector<bool>& trains, Path& path) {
  return std::ranges::all_of(path.workspace().problem().clauses, [&](Range clause) {
    const Order link = Order::OfLink(clause.begin);
    const auto [leader, follower] = path.workspace().TrainsOf(link);
    return clause.size() > 1 || !trains[leader] || !trains[follower] || path.Push({link});
  });
}

std::optional<Solution> Descend(Path& path, const KeepGoing& thorough) {
  const KeepGoing always = [] { return true; };
  const size_t depth = path.size();
  for (const bool quick : {true, false}) {
    for (const auto focus : {Lookahead::Focus::kEarliest, Lookahead::Focus::kCostliest}) {
      path.Truncate(depth);
      Lookahead lookahead(path);
      const auto result = Descent(path, lookahead, focus)
                              .Next(Cost::Infinite(), quick ? kFewDeadEnds : kManyDeadEnds,
                                    quick ? always : thorough);
      if (result == Descent::Result::kSolved) return path.Assign();
      if (result == Descent::Result::kExhausted) return std::nullopt;
    }
  }
  return std::nullopt;
}

// A solution as if only these trains were there.
std::optional<Solution> SolveFor(const std::vector<bool>& trains, ConflictFinder& finder,
                                 const Root& root, const KeepGoing& thorough) {
  for (TrainId train = 0; train < std::ssize(trains); ++train) finder.Hide(train, !trains[train]);
  std::optional<Solution> solution;
  if (Path path(finder, root); PushSoleLinks(trains, path)) solution = Descend(path, thorough);
  for (TrainId train = 0; train < std::ssize(trains); ++train) finder.Hide(train, false);
  return solution;
}

// Takes out of `trains` each of the suspects without which they still fail.
template <typename Fails>
void Acquit(std::span<const TrainId> suspects, std::vector<bool>& trains, const Fails& fails) {
  for (const TrainId train : suspects) trains[train] = false;
  if (fails()) return;
  for (const TrainId train : suspects) trains[train] = true;
  if (suspects.size() <= 1) return;
  Acquit(suspects.first(suspects.size() / 2), trains, fails);
  Acquit(suspects.subspan(suspects.size() / 2), trains, fails);
}

}  // namespace

std::optional<Solution> FindFeasible(ConflictFinder& finder, const Root& root,
                                     const KeepGoing& thorough) {
  const Workspace& workspace = finder.workspace();
  std::vector<bool> core = Core(workspace);
  const std::optional<Solution> solution = SolveFor(core, finder, root, thorough);
  if (!solution) return std::nullopt;
  const Problem& problem = workspace.problem();
  return InsertOneByOne(problem, PlanAfter(problem, *solution, workspace.plan()), std::move(core));
}

std::vector<TrainId> BlockedTrains(ConflictFinder& finder, const Root& root,
                                   const KeepGoing& thorough) {
  const Workspace& workspace = finder.workspace();
  std::vector<bool> trains(workspace.problem().trains.size());
  std::vector<TrainId> blocked;
  for (TrainId train = 0; train < std::ssize(trains); ++train) {
    trains[train] = Begun(workspace, train) &&
                    !workspace.timeline().fixed(workspace.problem().trains[train].end - 1);
    if (trains[train]) blocked.push_back(train);
  }
  Acquit(blocked, trains, [&] { return !SolveFor(trains, finder, root, thorough); });
  std::erase_if(blocked, [&](TrainId train) { return !trains[train]; });
  return blocked;
}

}  // namespace meetpass::engine
