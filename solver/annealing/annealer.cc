#include "solver/annealing/annealer.h"

#include <algorithm>
#include <cmath>

#include "solver/annealing/chance.h"
#include "solver/annealing/focus.h"

namespace meetpass::solver {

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

Annealer::Annealer(Lineup& lineup, std::uint32_t seed)
    : lineup_(lineup), random_(seed), moves_(lineup, random_) {}

void Annealer::Rebuild(const KeepGoing& keep_going) {
  const double all = static_cast<double>(lineup_.layout().floors.size());
  const auto count =
      static_cast<int>(Draw({kTrains.least, std::max(2 * all, kTrains.least + 1)}, random_));
  const Cost before = lineup_.cost();
  if (moves_.Rebuild(ChooseTrains(lineup_, count, random_), keep_going) &&
      lineup_.cost() <= before) {
    lineup_.Checkpoint();
  }
  lineup_.Revert();
}

void Annealer::Anneal(Clock::time_point deadline, const KeepGoing& keep_going) {
  const auto count = static_cast<int>(Draw(kTrains, random_));
  const std::vector<TrainId> trains = ChooseTrains(lineup_, count, random_);
  const Focus focus = FocusOn(lineup_, trains, Draw(kShareOfTheirRuns, random_), random_);
  if (focus.operations.empty()) return;
  const double hot = Draw(kFirstHeat, random_);
  const double wanted =
      static_cast<double>(focus.operations.size()) * Draw(kMovesPerOperation, random_);
  const std::int64_t moves =
      std::min(1 + static_cast<std::int64_t>(wanted), kFirstMoves + made_ / 2);
  made_ += moves;
  Cost best = lineup_.cost();
  const Clock::time_point began = Clock::now();
  const std::chrono::duration<double> time =
      std::max<Clock::duration>(deadline - began, Clock::duration(1));
  std::exponential_distribution<double> tolerance;
  for (std::int64_t move = 0; move < moves && keep_going(); ++move) {
    const double done = std::max(static_cast<double>(move) / static_cast<double>(moves),
                                 (Clock::now() - began) / time);
    const double heat = focus.stake * hot * std::pow(kLastHeat / hot, done);
    if (!moves_.Make(focus, heat * tolerance(random_))) {
      lineup_.Rollback();
    } else if (lineup_.cost() <= best) {
      best = lineup_.cost();
      lineup_.Checkpoint();
    } else {
      lineup_.Commit();
    }
  }
  lineup_.Revert();
}

void Annealer::Round(Clock::time_point deadline, const KeepGoing& keep_going) {
  const std::int64_t before = work();
  if (static_cast<double>(rebuilding_) > RebuildingAllowance(before)) {
    return Anneal(deadline, keep_going);
  }
  Rebuild(keep_going);
  rebuilding_ += work() - before + 1;
}

}  // namespace meetpass::solver
