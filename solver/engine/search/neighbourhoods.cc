#include "solver/engine/search/neighbourhoods.h"

#include <algorithm>
#include <utility>

#include "solver/engine/search/descent.h"
#include "solver/engine/search/keep_orders.h"

namespace meetpass::engine {
namespace {

constexpr std::int64_t kDeadEndsNearby = 20;
constexpr double kGrowth = 1.03;
// Imposing this many orders takes about as long as trying one way.
constexpr std::int64_t kOrdersPerProbe = 4;

}  // namespace

Neighbourhoods::Neighbourhoods(Path& path, Incumbent& incumbent, std::uint32_t seed)
    : path_(path), incumbent_(incumbent), lookahead_(path), random_(seed) {}

void Neighbourhoods::Study(std::shared_ptr<const Solution> best) {
  const Workspace& workspace = path_.workspace();
  best_ = std::move(best);
  plan_ = PlanAfter(workspace.problem(), *best_, workspace.plan());
  waits_ = WaitsOf(workspace, plan_);
}

std::vector<bool> Neighbourhoods::FreeTrains(int count) {
  const Workspace& workspace = path_.workspace();
  std::vector<bool> free(plan_.starts.size());
  const auto is_free = [&](TrainId train) { return free[workspace.problem().trains[train].begin]; };
  for (int taken = 0, tries = 0; taken < count && tries < count * std::ssize(waits_); ++tries) {
    const auto trains = workspace.TrainsOf(RandomWait());
    if (taken > 0 && std::ranges::none_of(trains, is_free)) continue;
    for (const TrainId train : trains) {
      taken += is_free(train) ? 0 : 1;
      const Range range = workspace.problem().trains[train];
      std::fill(free.begin() + range.begin, free.begin() + range.end, true);
    }
  }
  return free;
}

std::vector<bool> Neighbourhoods::FreeTime(int waits) {
  const auto middle = static_cast<std::ptrdiff_t>(random_() % waits_.size());
  const auto arc = [&](std::ptrdiff_t index) {
    return path_.workspace().ArcOf(
        waits_[std::clamp<std::ptrdiff_t>(index, 0, std::ssize(waits_) - 1)]);
  };
  const Instant from = plan_.starts[arc(middle - waits / 2).tail];
  const Instant to = plan_.starts[arc(middle + waits / 2).head];
  std::vector<bool> free(plan_.starts.size());
  for (const Need& need : path_.workspace().problem().needs) {
    free[need.operation] =
        plan_.starts[need.operation] <= to && plan_.starts[need.operation + 1] >= from;
  }
  return free;
}

// False if that alone costs as much as the best.
bool Neighbourhoods::KeepTheRest(const std::vector<bool>& free) {
  const Problem& problem = path_.workspace().problem();
  Plan rest = plan_;
  for (size_t need = 0; need < problem.needs.size(); ++need) {
    if (free[problem.needs[need].operation]) rest.resources[need] = kNoResource;
  }
  std::vector<Order> orders = OrdersOf(path_.workspace(), rest);
  for (const Order order : LinksOf(problem, plan_)) {
    const Workspace::Arc arc = path_.workspace().ArcOf(order);
    if (!free[arc.tail] && !free[arc.head]) orders.push_back(order);
  }
  return std::ranges::all_of(orders, [&](Order order) { return path_.Push({order}, best_->cost); });
}

std::int64_t Neighbourhoods::SearchOne(const KeepGoing& keep_going) {
  path_.Truncate(0);
  if (auto best = incumbent_.standing().best; best != best_) Study(std::move(best));
  ++failures_;
  if (waits_.empty()) return 1;
  const std::int64_t before = lookahead_.probes();
  const bool by_trains = random_() % 2 == 0;
  double& size = sizes_[by_trains ? 0 : 1];
  Descent descent(path_, lookahead_,
                  random_() % 2 == 0 ? Lookahead::Focus::kCostliest : Lookahead::Focus::kEarliest);
  auto result = Descent::Result::kExhausted;
  if (KeepTheRest(by_trains ? FreeTrains(static_cast<int>(size))
                            : FreeTime(static_cast<int>(size)))) {
    for (Cost cutoff = best_->cost; (result = descent.Next(cutoff, kDeadEndsNearby, keep_going)) ==
                                    Descent::Result::kSolved;) {
      cutoff = path_.cost();
      if (auto solution = path_.Assign()) incumbent_.Offer(*std::move(solution), Author::kSearch);
      failures_ = 0;
    }
  }
  size = std::clamp(result == Descent::Result::kExhausted ? size * kGrowth : size / kGrowth, 2.0,
                    2.0 + static_cast<double>(waits_.size()));
  const std::int64_t imposed = std::ssize(path_.decisions());
  path_.Truncate(0);
  return lookahead_.probes() - before + 1 + imposed / kOrdersPerProbe;
}

}  // namespace meetpass::engine
