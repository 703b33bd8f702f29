#include "solver/annealing/focus.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/annealing/margins.h"

namespace meetpass::solver {
namespace {

constexpr double kOutOfReach = std::numeric_limits<double>::infinity();

// Lowers each other train's distance to the least time that lies between it and this one, as seen
// from that distance.
void Approach(const Lineup& lineup, TrainId train, double from, std::mt19937& random,
              std::vector<double>& distances) {
  const Layout& layout = lineup.layout();
  const Range needs = NeedsOf(layout.problem, train);
  std::uniform_real_distribution<double> blur(0.5, 2);
  const auto meet = [&](NeedId first, NeedId second, NeedId other) {
    const Layout::Use& use = layout.uses[other];
    if (use.fixed && layout.steps[lineup.next(use.operation)].fixed) return;
    const Instant apart =
        lineup.StartOf(second) - lineup.start(lineup.EndOf(first)) - layout.Release(first, second);
    const double hop = 60;
    distances[use.train] = std::min(
        distances[use.train], from + (InSeconds(std::max<Instant>(apart, 0)) + hop) * blur(random));
  };
  for (NeedId need = needs.begin; need < needs.end; ++need) {
    const Lineup::Seat& seat = lineup.seat(need);
    if (seat.resource < 0) continue;
    if (lineup.is_need(seat.before)) meet(seat.before, need, seat.before);
    if (lineup.is_need(seat.after)) meet(need, seat.after, seat.after);
  }
}

}  // namespace

std::vector<double> Excesses(const Lineup& lineup) {
  const Layout& layout = lineup.layout();
  std::vector<double> excesses;
  for (const Range train : layout.problem.trains) {
    Cost cost;
    for (OperationId id = train.begin; id != kNoOperation; id = lineup.next(id)) {
      if (layout.steps[id].priced) cost += CostOf(layout.problem, id, lineup.start(id));
    }
    excesses.push_back(std::max(0.0, Worth(cost - layout.floors[excesses.size()])));
  }
  return excesses;
}

std::vector<TrainId> ChooseFocus(const Lineup& lineup, int count, std::mt19937& random) {
  std::vector<double> weights = Excesses(lineup);
  if (std::ranges::none_of(weights, [](double excess) { return excess > 0; })) return {};
  // One very late train must not draw all the attention.
  for (double& weight : weights) weight = std::sqrt(weight);
  std::vector<double> distances(weights.size(), kOutOfReach);
  distances[std::discrete_distribution<TrainId>(weights.begin(), weights.end())(random)] = 0;
  std::vector<TrainId> focus;
  while (std::ssize(focus) < count) {
    for (const TrainId train : focus) distances[train] = kOutOfReach;
    const auto nearest = std::ranges::min_element(distances);
    if (*nearest == kOutOfReach) break;
    focus.push_back(static_cast<TrainId>(nearest - distances.begin()));
    Approach(lineup, focus.back(), *nearest, random, distances);
  }
  return focus;
}

}  // namespace meetpass::solver
