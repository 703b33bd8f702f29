#include "solver/annealing/annealer.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "solver/annealing/focus.h"

namespace meetpass::solver {

Annealer::Annealer(Lineup& lineup, std::uint32_t seed)
    : lineup_(lineup), random_(seed), moves_(lineup, random_) {}

void Annealer::Round(const KeepGoing& keep_going) {
  std::uniform_real_distribution<double> fraction;
  const auto between = [&](double least, double most) {
    return least * std::pow(most / least, fraction(random_));
  };
  const std::vector<TrainId> focus =
      ChooseFocus(lineup_, static_cast<int>(between(4, 60)), random_);
  if (focus.empty()) return;
  const std::vector<double> excesses = Excesses(lineup_);
  double mean = 0;
  for (const TrainId train : focus) mean += excesses[train] / static_cast<double>(focus.size());
  const double hot = mean * between(0.2, 3);
  const double cooling = 0.1;
  const auto moves =
      static_cast<std::int64_t>(static_cast<double>(focus.size()) * between(10, 200));
  Cost best = lineup_.cost();
  for (std::int64_t move = 0; move < moves && keep_going(); ++move) {
    const double heat =
        hot * std::pow(cooling, static_cast<double>(move) / static_cast<double>(moves));
    if (!moves_.Make(focus[random_() % focus.size()], -heat * std::log(1 - fraction(random_)))) {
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

}  // namespace meetpass::solver
