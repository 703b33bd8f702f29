#include "solver/annealing/annealer.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "solver/annealing/chance.h"
#include "solver/annealing/focus.h"

namespace meetpass::solver {

using Clock = std::chrono::steady_clock;

Annealer::Annealer(Lineup& lineup, std::uint32_t seed)
    : lineup_(lineup), random_(seed), moves_(lineup, random_) {}

void Annealer::Rebuild(const KeepGoing& keep_going) {
  const double all = static_cast<double>(lineup_.layout().floors.size());
  const auto count = static_cast<int>(Between(4, std::max(2 * all, 5.0), random_));
  const Cost before = lineup_.cost();
  if (moves_.Rebuild(ChooseTrains(lineup_, count, random_), keep_going) &&
      lineup_.cost() <= before) {
    lineup_.Checkpoint();
  }
  if (0) printf("B n %d from %ld %+ld\n", count, before.tier(0), (lineup_.cost() - before).tier(0));
  lineup_.Revert();
}

void Annealer::Anneal(Clock::time_point deadline, const KeepGoing& keep_going) {
  const auto count = static_cast<int>(Between(4, 60, random_));
  const std::vector<TrainId> trains = ChooseTrains(lineup_, count, random_);
  const double share = Between(0.3, 2, random_);
  const Focus focus = FocusOn(lineup_, trains, share, random_);
  if (focus.operations.empty()) return;
  const double hot = Between(0.3, 3, random_);
  const double cooling = 0.05 / hot;
  const double depth = Between(0.3, 5, random_);
  const auto moves = std::min<std::int64_t>(
      1 + static_cast<std::int64_t>(static_cast<double>(focus.operations.size()) * depth),
      200 + made_ * 0.5);
  made_ += moves;
  const Cost before = lineup_.cost();
  const auto w0 = work();
  Cost best = lineup_.cost();
  const Clock::time_point began = Clock::now();
  const std::chrono::duration<double> time =
      std::max<Clock::duration>(deadline - began, Clock::duration(1));
  std::exponential_distribution<double> tolerance;
  for (std::int64_t move = 0; move < moves && keep_going(); ++move) {
    const double done = std::max(static_cast<double>(move) / static_cast<double>(moves),
                                 (Clock::now() - began) / time);
    const double heat = focus.stake * hot * std::pow(cooling, done);
    if (!moves_.Make(focus, heat * tolerance(random_))) {
      lineup_.Rollback();
    } else if (lineup_.cost() <= best) {
      best = lineup_.cost();
      lineup_.Checkpoint();
    } else {
      lineup_.Commit();
    }
  }
  const Cost end = lineup_.cost();
  lineup_.Revert();
  if (0)
    printf(
        "R n %zu share %.2f wait %.0f exc %.0f hot %.2f depth %.2f moves %ld work %ld from %ld end "
        "%+ld gain %ld\n",
        trains.size(), share, focus.stake, 0.0, hot, depth, moves, work() - w0, before.tier(0),
        (end - before).tier(0), (before - best).tier(0));
}

void Annealer::Round(Clock::time_point deadline, const KeepGoing& keep_going) {
  const std::int64_t before = work();
  if (rebuilding_ > 0.05 * before + 1e7 * (before > 1e6 ? std::min(1.0, before / 2e7) : 0))
    return Anneal(deadline, keep_going);
  Rebuild(keep_going);
  rebuilding_ += work() - before + 1;
}

}  // namespace meetpass::solver
