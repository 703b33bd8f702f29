#include "solver/engine/annealing/annealer.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "solver/engine/annealing/focus.h"
#include "solver/engine/annealing/pathfinder.h"
#include "solver/engine/annealing/random.h"

namespace meetpass::engine {
namespace {

using Clock = std::chrono::steady_clock;

// What each round draws.
constexpr Spread kTrains = {4, 60};
constexpr Spread kShareOfTheirRuns = {0.3, 2};
constexpr Spread kFirstHeat = {0.3, 3};  // In stakes, as is the last.
constexpr Spread kMovesPerOperation = {0.3, 5};
constexpr double kLastHeat = 0.05;
// Rounds begin short, so that the first gains come early.
constexpr std::int64_t kFirstMoves = 200;

// How much of `work` may have gone into rebuilding. It gains most early, though not at once.
double RebuildingAllowance(std::int64_t work) {
  constexpr double kLastingShare = 0.05;
  constexpr double kEarlyShare = 0.5;
  constexpr double kEarlyFrom = 1e6;
  constexpr double kEarlyUntil = 2e7;
  const auto all = static_cast<double>(work);
  return kLastingShare * all + (all > kEarlyFrom ? kEarlyShare * std::min(all, kEarlyUntil) : 0);
}

}  // namespace

Annealer::Annealer(QueueGraph& graph, std::uint32_t seed)
    : graph_(graph), random_(seed), moves_(graph, random_) {}

void Annealer::Rebuild(const KeepGoing& keep_going) {
  const double all = static_cast<double>(graph_.layout().floors.size());
  const auto count =
      static_cast<int>(Draw({kTrains.least, std::max(2 * all, kTrains.least + 1)}, random_));
  const Cost before = graph_.cost();
  if (moves_.Rebuild(ChooseTrains(graph_, count, random_), keep_going) && graph_.cost() <= before) {
    graph_.Checkpoint();
  }
  graph_.Revert();
}

void Annealer::Anneal(Clock::time_point deadline, const KeepGoing& keep_going) {
  const auto count = static_cast<int>(Draw(kTrains, random_));
  const std::vector<TrainId> trains = ChooseTrains(graph_, count, random_);
  const Focus focus = FocusOn(graph_, trains, Draw(kShareOfTheirRuns, random_), random_);
  if (focus.operations.empty()) return;
  const double hot = Draw(kFirstHeat, random_);
  const double wanted =
      static_cast<double>(focus.operations.size()) * Draw(kMovesPerOperation, random_);
  const std::int64_t moves =
      std::min(1 + static_cast<std::int64_t>(wanted), kFirstMoves + made_ / 2);
  made_ += moves;
  Cost best = graph_.cost();
  const Clock::time_point began = Clock::now();
  const std::chrono::duration<double> time =
      std::max<Clock::duration>(deadline - began, Clock::duration(1));
  std::exponential_distribution<double> tolerance;
  for (std::int64_t move = 0; move < moves && keep_going(); ++move) {
    const double done = std::max(static_cast<double>(move) / static_cast<double>(moves),
                                 (Clock::now() - began) / time);
    const double heat = focus.stake * hot * std::pow(kLastHeat / hot, done);
    if (!moves_.Make(focus, heat * tolerance(random_))) {
      graph_.Rollback();
    } else if (graph_.cost() <= best) {
      best = graph_.cost();
      graph_.Checkpoint();
    } else {
      graph_.Commit();
    }
  }
  graph_.Revert();
}

void Annealer::Round(Clock::time_point deadline, const KeepGoing& keep_going) {
  const std::int64_t before = work();
  if (static_cast<double>(rebuilding_) > RebuildingAllowance(before)) {
    return Anneal(deadline, keep_going);
  }
  Rebuild(keep_going);
  rebuilding_ += work() - before + 1;
}

Construction::Construction(const Layout& layout, std::uint32_t seed)
    : layout_(layout), graph_(layout), pathfinder_(graph_), random_(seed) {
  const Problem& problem = layout.problem;
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    if (problem.trains[train].size() > 1) order_.push_back(train);
  }
  std::ranges::stable_sort(order_, {}, [&](TrainId train) {
    const Range needs = NeedsOf(problem, train);
    return std::pair(
        !StartsOnATrack(train),
        needs.size() == 0 ? 0 : layout.steps[layout.uses[needs.begin].operation].earliest);
  });
}

bool Construction::StartsOnATrack(TrainId train) const {
  return layout_.steps[layout_.problem.trains[train].begin].anchored;
}

bool Construction::PlaceAtStart(TrainId train) {
  const Problem& problem = layout_.problem;
  const auto [entry, end] = problem.trains[train];
  QueueGraph::Stretch stretch = {{entry}, {}};
  for (const Need& need : NeedsOfOperation(problem, entry)) {
    stretch.slots.push_back(graph_.SlotAt(layout_.pools[need.pool] + std::countr_zero(need.choices),
                                          layout_.steps[entry].earliest));
  }
  const OperationId stub =
      std::ranges::min(SuccessorsOf(problem, entry), {}, [&](OperationId next) {
        const Layout::Step& step = layout_.steps[next];
        return step.earliest <= step.latest ? step.earliest : ToInstant(kNever);
      });
  if (stub != end - 1) stretch.operations.push_back(stub);
  graph_.Fill({entry, end - 1}, stretch);
  if (stub != end - 1) graph_.Open({stub, end - 1});
  return graph_.Settle();
}

bool Construction::Insert(TrainId train) {
  const auto [entry, end] = layout_.problem.trains[train];
  const QueueGraph::Gap gap = {StartsOnATrack(train) ? graph_.next(entry) : entry, end - 1};
  return gap.stub == gap.end || Refill(graph_, pathfinder_, gap,
                                       {.noise = static_cast<float>(attempts_ - 1),
                                        .seed = static_cast<std::uint32_t>(random_())});
}

std::optional<Plan> Construction::Attempt(const KeepGoing& keep_going) {
  ++attempts_;
  graph_.Revert();
  const auto hopeless = [&](Range train) {
    const Layout::Step& exit = layout_.steps[train.end - 1];
    return exit.earliest > exit.latest;
  };
  if (std::ranges::any_of(layout_.problem.trains, hopeless)) return std::nullopt;
  auto stuck = std::ranges::find_if(
      order_, [&](TrainId train) { return StartsOnATrack(train) && !PlaceAtStart(train); });
  if (stuck == order_.end()) {
    stuck = std::ranges::find_if(order_,
                                 [&](TrainId train) { return !keep_going() || !Insert(train); });
  }
  if (stuck == order_.end()) return graph_.ToPlan();
  const auto place =
      order_.begin() + static_cast<std::ptrdiff_t>(random_() % (stuck - order_.begin() + 1));
  std::rotate(place, stuck, stuck + 1);
  return std::nullopt;
}

}  // namespace meetpass::engine
