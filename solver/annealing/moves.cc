#include "solver/annealing/moves.h"

#include <algorithm>
#include <cmath>

namespace meetpass::solver {

Moves::Moves(Lineup& lineup, std::mt19937& random)
    : lineup_(lineup), layout_(lineup.layout()), random_(random), pathfinder_(lineup) {}

// On the route. Both ends must be.
OperationId Moves::AnyOperation(OperationId first, OperationId last) {
  OperationId id = first + Below(last - first + 1);
  while (lineup_.start(id) == kSkipped) ++id;
  return id;
}

// Lists the waits for other trains that decide when an operation starts.
void Moves::TraceWaits(OperationId from) {
  waits_.clear();
  while (from != kNoOperation && !layout_.steps[from].fixed) {
    const OperationId id = std::exchange(from, kNoOperation);
    if (lineup_.start(id) == layout_.steps[id].earliest) break;
    lineup_.ForEachCause(id, [&](OperationId cause, Instant lag) {
      if (from == kNoOperation && lineup_.start(cause) + lag == lineup_.start(id)) from = cause;
    });
    if (from != kNoOperation && layout_.steps[from].train != layout_.steps[id].train) {
      waits_.push_back({id, from});
    }
  }
}

// Adds a gap about an operation, unless its train has one.
void Moves::Take(OperationId around, int radius) {
  const TrainId train = layout_.steps[around].train;
  const auto is_same = [&](Lineup::Gap gap) { return layout_.steps[gap.stub].train == train; };
  if (std::ranges::any_of(gaps_, is_same)) return;
  const auto movable = [&](OperationId id) {
    if (id == kNoOperation) return false;
    const Layout::Step& step = layout_.steps[id];
    // A train that starts on a track must not find it taken.
    return !step.fixed && (lineup_.previous(id) != kNoOperation || step.needs.size() == 0 ||
                           ToSeconds(step.latest) > ToSeconds(step.earliest));
  };
  while (around != kNoOperation && !movable(around)) around = lineup_.next(around);
  if (around == kNoOperation) return;
  Lineup::Gap gap = {around, around};
  for (int left = radius / 2 + Below(radius + 1); left > 0 && movable(lineup_.previous(gap.stub));
       --left) {
    gap.stub = lineup_.previous(gap.stub);
  }
  for (int left = 1 + radius / 2 + Below(radius + 1);
       left > 0 && lineup_.next(gap.end) != kNoOperation; --left) {
    gap.end = lineup_.next(gap.end);
  }
  if (gap.stub != gap.end) gaps_.push_back(gap);
}

// Adds a gap in a train that is next in some queue to one that has a gap.
void Moves::TakeNeighbour(int radius) {
  const Lineup::Gap gap = gaps_[Below(static_cast<int>(gaps_.size()))];
  OperationId nearest = kNoOperation;
  Instant least = ToInstant(kNever);
  for (int draw = 0; draw < 3; ++draw) {
    const OperationId id = AnyOperation(gap.stub, gap.end);
    const Range needs = layout_.steps[id].needs;
    if (needs.size() == 0) continue;
    const NeedId need = needs.begin + Below(needs.size());
    const ResourceSet choices = layout_.problem.needs[need].choices;
    Lineup::Seat seat = lineup_.seat(need);
    if (!std::has_single_bit(choices)) {
      ResourceSet left = choices;
      for (int skip = Below(std::popcount(choices)); skip > 0; --skip) left &= left - 1;
      const std::int32_t resource = layout_.FirstResource(need) + std::countr_zero(left);
      if (resource != seat.resource) seat = lineup_.SeatAt(resource, lineup_.start(id));
    }
    for (const NeedId other : {seat.before, seat.after}) {
      if (!lineup_.is_need(other)) continue;
      const Layout::Use& use = layout_.uses[other];
      const auto is_same = [&](Lineup::Gap any) {
        return layout_.steps[any.stub].train == use.train;
      };
      const Instant distance = std::abs(lineup_.StartOf(other) - lineup_.start(id));
      if (distance >= least || std::ranges::any_of(gaps_, is_same)) continue;
      least = distance;
      nearest = use.operation;
    }
  }
  if (nearest != kNoOperation) Take(nearest, radius);
}

void Moves::Select(TrainId train) {
  gaps_.clear();
  const Range range = layout_.problem.trains[train];
  const int radius = static_cast<int>(2 * std::pow(30 / 2, Fraction()));
  const OperationId anywhere = AnyOperation(range.begin, range.end - 1);
  waits_.clear();
  if (Fraction() < 0.7) TraceWaits(Fraction() < 0.5 ? range.end - 1 : anywhere);
  if (waits_.empty()) {
    Take(anywhere, radius);
  } else {
    const Wait wait = waits_[Below(static_cast<int>(waits_.size()))];
    Take(wait.waiter, radius);
    if (Fraction() < 0.8) Take(wait.cause, radius);
  }
  while (!gaps_.empty() && Fraction() < 0.5) TakeNeighbour(radius);
  if (Fraction() < 0.5) std::ranges::shuffle(gaps_, random_);
}

bool Moves::Make(TrainId train, double tolerance) {
  Select(train);
  const double most = Worth(lineup_.cost()) + tolerance;
  for (const Lineup::Gap gap : gaps_) lineup_.Open(gap);
  if (!lineup_.Settle()) return false;
  for (const Lineup::Gap gap : gaps_) {
    const bool meek = Fraction() < 0.05;
    const Lineup::Stretch* stretch = pathfinder_.Find(
        gap, {.budget = static_cast<float>(most - Worth(lineup_.cost()) + 5),
              .regard = static_cast<float>(meek ? std::pow(100.0, Fraction())
                                                : 0.7 * std::pow(2 / 0.7, Fraction())),
              .whim = 0.05,
              .seed = static_cast<std::uint32_t>(random_()),
              .beam = (int)6,
              .turns = meek ? 1000 : (int)3});
    if (stretch == nullptr) return false;
    lineup_.Fill(gap, *stretch);
    if (!lineup_.Settle() || Worth(lineup_.cost()) > most) return false;
  }
  return true;
}

}  // namespace meetpass::solver
