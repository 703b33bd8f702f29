#include "solver/annealing/focus.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/annealing/chance.h"
#include "solver/annealing/margins.h"

namespace meetpass::solver {
namespace {

constexpr double kOutOfReach = std::numeric_limits<double>::infinity();
// Seconds added for each train by way of which another is reached.
constexpr double kHop = 60;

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
    distances[use.train] =
        std::min(distances[use.train],
                 from + (InSeconds(std::max<Instant>(apart, 0)) + kHop) * blur(random));
  };
  for (NeedId need = needs.begin; need < needs.end; ++need) {
    const Lineup::Seat& seat = lineup.seat(need);
    if (seat.resource < 0) continue;
    if (lineup.is_need(seat.before)) meet(seat.before, need, seat.before);
    if (lineup.is_need(seat.after)) meet(need, seat.after, seat.after);
  }
}

// What a train costs more in the lineup than it would alone, as a Worth.
double Excess(const Lineup& lineup, TrainId train) {
  const Layout& layout = lineup.layout();
  Cost cost;
  for (OperationId id = layout.problem.trains[train].begin; id != kNoOperation;
       id = lineup.next(id)) {
    if (layout.steps[id].priced) cost += CostOf(layout.problem, id, lineup.start(id));
  }
  return std::max(0.0, Worth(cost - layout.floors[train]));
}

}  // namespace

std::vector<TrainId> ChooseTrains(const Lineup& lineup, int count, std::mt19937& random) {
  std::vector<double> weights(lineup.layout().floors.size());
  // One very late train must not draw all the attention.
  for (TrainId train = 0; train < std::ssize(weights); ++train) {
    weights[train] = std::sqrt(Excess(lineup, train));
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
    Approach(lineup, focus.back(), *nearest, random, distances);
  }
  return focus;
}

std::optional<TrainId> ChooseCulprit(const Lineup& lineup, std::span<const TrainId> trains,
                                     std::mt19937& random) {
  const Layout& layout = lineup.layout();
  std::optional<TrainId> culprit;
  double sum = 0;
  for (const TrainId train : trains) {
    for (OperationId id = layout.problem.trains[train].begin; id != kNoOperation;
         id = lineup.next(id)) {
      const double wait = InSeconds(lineup.WaitBefore(id));
      const OperationId cause = wait > 0 ? lineup.CauseOf(id) : kNoOperation;
      if (cause == kNoOperation) continue;
      // One that is late itself only passes the wait on.
      const double own = wait - InSeconds(lineup.start(cause) - layout.steps[cause].earliest);
      if (own <= 0) continue;
      sum += own * own;
      if (Fraction(random) * sum < own * own) culprit = layout.steps[cause].train;
    }
  }
  return culprit;
}

Focus FocusOn(const Lineup& lineup, std::span<const TrainId> trains, double share,
              std::mt19937& random) {
  const Layout& layout = lineup.layout();
  Focus focus;
  std::vector<OperationId>& operations = focus.operations;
  int waits = 0;
  for (const TrainId train : trains) {
    const Range range = layout.problem.trains[train];
    const double once =
        std::ranges::max(std::span(layout.prices).subspan(range.begin, range.size()), {},
                         &Layout::Price::once)
            .once;
    for (OperationId id = range.begin; id != kNoOperation; id = lineup.next(id)) {
      if (layout.steps[id].fixed) continue;
      const Seconds wait = ToSeconds(lineup.WaitBefore(id));
      operations.push_back(id);
      if (wait <= 0) continue;
      ++waits;
      focus.stake += static_cast<double>(wait) * layout.prices[id].per_second + once;
    }
  }
  if (operations.empty()) return focus;
  focus.stake /= std::max(waits, 1);
  std::ranges::sort(operations, {},
                    [&](OperationId id) { return std::pair(lineup.start(id), id); });
  // A span that would stick out is moved in, so that both ends get their due.
  const auto all = std::ssize(operations);
  const auto size =
      std::clamp<std::ptrdiff_t>(std::lround(share * static_cast<double>(all)), 1, all);
  const auto first = std::clamp<std::ptrdiff_t>(
      static_cast<std::ptrdiff_t>(random() % all) - size / 2, 0, all - size);
  focus.from = first == 0 ? 0 : lineup.start(operations[first]);
  focus.to = first + size == all ? ToInstant(kNever) : lineup.start(operations[first + size]);
  operations = {operations.begin() + first, operations.begin() + first + size};
  return focus;
}

}  // namespace meetpass::solver
