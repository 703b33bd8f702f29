#include "solver/annealing/moves.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/annealing/chance.h"
#include "solver/annealing/refill.h"

namespace meetpass::solver {

Moves::Moves(Lineup& lineup, std::mt19937& random)
    : lineup_(lineup), layout_(lineup.layout()), random_(random), pathfinder_(lineup) {}

// The first from here on that is on the route.
OperationId Moves::OnRoute(OperationId id) const {
  while (lineup_.start(id) == kSkipped) ++id;
  return id;
}

bool Moves::Taken(TrainId train) const {
  return std::ranges::any_of(
      gaps_, [&](Lineup::Gap gap) { return layout_.steps[gap.stub].train == train; });
}

// Lists the waits for other trains, within the focus, that decide when an operation starts.
void Moves::TraceWaits(OperationId id, const Focus& focus) {
  while (lineup_.start(id) >= focus.from) {
    const OperationId cause = lineup_.CauseOf(id);
    if (cause == kNoOperation) break;
    if (layout_.steps[cause].train != layout_.steps[id].train && lineup_.start(id) <= focus.to) {
      waits_.push_back({id, cause});
    }
    id = cause;
  }
}

// Adds a gap about an operation, unless its train has one.
void Moves::Take(OperationId around, int radius) {
  if (Taken(layout_.steps[around].train)) return;
  while (around != kNoOperation && layout_.steps[around].anchored) around = lineup_.next(around);
  if (around == kNoOperation) return;
  Lineup::Gap gap = {around, around};
  for (int left = radius / 2 + Below(radius + 1, random_); left > 0; --left) {
    const OperationId before = lineup_.previous(gap.stub);
    if (before == kNoOperation || layout_.steps[before].anchored) break;
    gap.stub = before;
  }
  for (int left = 1 + radius / 2 + Below(radius + 1, random_); left > 0; --left) {
    const OperationId after = lineup_.next(gap.end);
    if (after == kNoOperation) break;
    gap.end = after;
  }
  if (gap.stub != gap.end) gaps_.push_back(gap);
}

// Adds a gap in a train that comes near one that has a gap, on a resource that this could use.
void Moves::TakeNeighbour(int radius) {
  const Lineup::Gap gap = gaps_[random_() % gaps_.size()];
  OperationId nearest = kNoOperation;
  Instant least = ToInstant(kNever);
  for (int draw = 0; draw < 3; ++draw) {
    const OperationId id = OnRoute(gap.stub + Below(gap.end - gap.stub, random_));
    const Range needs = layout_.steps[id].needs;
    if (needs.size() == 0) continue;
    const NeedId need = needs.begin + Below(needs.size(), random_);
    ResourceSet choices = layout_.problem.needs[need].choices;
    for (int skip = Below(std::popcount(choices), random_); skip > 0; --skip)
      choices &= choices - 1;
    const std::int32_t resource = layout_.FirstResource(need) + std::countr_zero(choices);
    const Lineup::Seat seat = resource == lineup_.seat(need).resource
                                  ? lineup_.seat(need)
                                  : lineup_.SeatAt(resource, lineup_.start(id));
    for (const NeedId other : {seat.before, seat.after}) {
      if (!lineup_.is_need(other) || Taken(layout_.uses[other].train)) continue;
      const Instant distance = std::abs(lineup_.StartOf(other) - lineup_.start(id));
      if (distance >= least) continue;
      least = distance;
      nearest = layout_.uses[other].operation;
    }
  }
  if (nearest != kNoOperation) Take(nearest, radius);
}

void Moves::Select(const Focus& focus) {
  gaps_.clear();
  waits_.clear();
  const OperationId anywhere = OnRoute(focus.operations[random_() % focus.operations.size()]);
  const OperationId exit = layout_.problem.trains[layout_.steps[anywhere].train].end - 1;
  const auto radius = static_cast<int>(Between(4, 60, random_));
  if (Fraction(random_) < 0.7) TraceWaits(Fraction(random_) < 0.5 ? exit : anywhere, focus);
  if (waits_.empty()) {
    Take(anywhere, radius);
  } else {
    const Wait wait = waits_[random_() % waits_.size()];
    Take(wait.waiter, radius);
    if (Fraction(random_) < 0.8) Take(wait.cause, radius);
  }
  while (!gaps_.empty() && Fraction(random_) < 0.5) TakeNeighbour(radius);
  if (Fraction(random_) < 0.5) std::ranges::shuffle(gaps_, random_);
}

bool Moves::Make(const Focus& focus, double tolerance) {
  Select(focus);
  const double most = Worth(lineup_.cost()) + tolerance;
  for (const Lineup::Gap gap : gaps_) lineup_.Open(gap);
  if (!lineup_.Settle()) return false;
  return std::ranges::all_of(gaps_, [&](Lineup::Gap gap) {
    Pathfinder::Style style = {
        .budget = static_cast<float>(most - Worth(lineup_.cost()) + 0.005 * focus.stake),
        .regard = static_cast<float>(Between(0.7, 2, random_)),
        .whim = static_cast<float>(0.0001 * focus.stake),
        .seed = static_cast<std::uint32_t>(random_()),
        .beam = (int)6,
        .turns = (int)3};
    if (Fraction(random_) < 0.05) {
      style.regard = static_cast<float>(Between(1, 100, random_));
      style.turns = Pathfinder::kEveryTurn;
    }
    const Lineup::Stretch* stretch = pathfinder_.Find(gap, style);
    if (stretch == nullptr) return false;
    lineup_.Fill(gap, *stretch);
    return lineup_.Settle() && Worth(lineup_.cost()) <= most;
  });
}

bool Moves::Rebuild(std::span<const TrainId> trains, const KeepGoing& keep_going) {
  gaps_.clear();
  const auto take_whole = [&](TrainId train) {
    const Range range = layout_.problem.trains[train];
    Take(range.begin, 2 * range.size());
  };
  const std::optional<TrainId> culprit = ChooseCulprit(lineup_, trains, random_);
  if (culprit) take_whole(*culprit);
  for (const TrainId train : trains) take_whole(train);
  // The trains go back in about the order in which each alone would be so far on its way.
  const double along = Fraction(random_);
  const double blur = Fraction(random_) / 2;
  std::vector<std::pair<double, Lineup::Gap>> turns;
  for (const Lineup::Gap gap : gaps_) {
    const auto end = static_cast<double>(layout_.steps[gap.end].earliest);
    const auto span = static_cast<double>(layout_.steps[lineup_.next(gap.stub)].to_exit);
    const bool last = layout_.steps[gap.stub].train == culprit;
    turns.emplace_back(last ? ToInstant(kNever) : end - span * (along + blur * Fraction(random_)),
                       gap);
    lineup_.Open(gap);
  }
  std::ranges::stable_sort(turns, {}, [](const auto& turn) { return turn.first; });
  return lineup_.Settle() && std::ranges::all_of(turns, [&](const auto& turn) {
           return keep_going() && Refill(lineup_, pathfinder_, turn.second, {});
         });
}

}  // namespace meetpass::solver
