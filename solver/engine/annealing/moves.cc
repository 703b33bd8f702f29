#include "solver/engine/annealing/moves.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/engine/annealing/pathfinder.h"
#include "solver/engine/annealing/random.h"

namespace meetpass::engine {
namespace {

constexpr Spread kRadius = {4, 60};  // Of a gap, in operations.
constexpr int kNeighbourDraws = 3;
// The chances that a move begins at a wait, and then takes out the train waited for as well.
constexpr double kAtWait = 0.6;
constexpr double kWithCause = 0.8;

// How a train is put back. Estimates run low, so others' losses mostly count for more.
constexpr Spread kRegard = {0.8, 2.5};
constexpr int kBeam = 6;
constexpr int kTurns = 3;
constexpr double kSpareBudget = 0.005;  // In stakes, as is the noise.
constexpr double kNoise = 0.0001;
// Now and then it gives way to all.
constexpr double kMeek = 0.05;
constexpr Spread kMeekRegard = {1, 100};

}  // namespace

Moves::Moves(QueueGraph& graph, std::mt19937& random)
    : graph_(graph), layout_(graph.layout()), random_(random), pathfinder_(graph) {}

// The first from here on that is on the route.
OperationId Moves::OnRoute(OperationId id) const {
  while (graph_.start(id) == kSkipped) ++id;
  return id;
}

bool Moves::Taken(TrainId train) const {
  return std::ranges::any_of(
      gaps_, [&](QueueGraph::Gap gap) { return layout_.steps[gap.stub].train == train; });
}

// Lists the waits for other trains, within the focus, that decide when an operation starts.
void Moves::TraceWaits(OperationId id, const Focus& focus) {
  while (graph_.start(id) >= focus.from) {
    const OperationId cause = graph_.CauseOf(id);
    if (cause == kNoOperation) break;
    if (layout_.steps[cause].train != layout_.steps[id].train && graph_.start(id) <= focus.to) {
      waits_.push_back({id, cause});
    }
    id = cause;
  }
}

// Adds a gap about an operation, unless its train has one.
void Moves::Take(OperationId around, int radius) {
  if (Taken(layout_.steps[around].train)) return;
  while (around != kNoOperation && layout_.steps[around].anchored) around = graph_.next(around);
  if (around == kNoOperation) return;
  QueueGraph::Gap gap = {around, around};
  for (int left = radius / 2 + Below(radius + 1, random_); left > 0; --left) {
    const OperationId before = graph_.previous(gap.stub);
    if (before == kNoOperation || layout_.steps[before].anchored) break;
    gap.stub = before;
  }
  for (int left = 1 + radius / 2 + Below(radius + 1, random_); left > 0; --left) {
    const OperationId after = graph_.next(gap.end);
    if (after == kNoOperation) break;
    gap.end = after;
  }
  if (gap.stub != gap.end) gaps_.push_back(gap);
}

// Adds a gap in a train that comes near one that has a gap, on a resource that this could use.
void Moves::TakeNeighbour(int radius) {
  const QueueGraph::Gap gap = gaps_[random_() % gaps_.size()];
  OperationId nearest = kNoOperation;
  Instant least = ToInstant(kNever);
  for (int draw = 0; draw < kNeighbourDraws; ++draw) {
    const OperationId id = OnRoute(gap.stub + Below(gap.end - gap.stub, random_));
    const Range needs = layout_.steps[id].needs;
    if (needs.size() == 0) continue;
    const NeedId need = needs.begin + Below(needs.size(), random_);
    ResourceSet choices = layout_.problem.needs[need].choices;
    for (int skip = Below(std::popcount(choices), random_); skip > 0; --skip)
      choices &= choices - 1;
    const std::int32_t resource = layout_.FirstResource(need) + std::countr_zero(choices);
    const QueueGraph::Slot slot = resource == graph_.slot(need).resource
                                      ? graph_.slot(need)
                                      : graph_.SlotAt(resource, graph_.start(id));
    for (const NeedId other : {slot.before, slot.after}) {
      if (!graph_.is_need(other) || Taken(layout_.uses[other].train)) continue;
      const Instant distance = std::abs(graph_.StartOf(other) - graph_.start(id));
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
  const auto radius = static_cast<int>(Draw(kRadius, random_));
  if (Fraction(random_) < kAtWait) TraceWaits(Toss(random_) ? exit : anywhere, focus);
  if (waits_.empty()) {
    Take(anywhere, radius);
  } else {
    const Wait wait = waits_[random_() % waits_.size()];
    Take(wait.waiter, radius);
    if (Fraction(random_) < kWithCause) Take(wait.cause, radius);
  }
  while (!gaps_.empty() && Toss(random_)) TakeNeighbour(radius);
  if (Toss(random_)) std::ranges::shuffle(gaps_, random_);
}

bool Moves::Make(const Focus& focus, double tolerance) {
  Select(focus);
  const double most = Worth(graph_.cost()) + tolerance;
  for (const QueueGraph::Gap gap : gaps_) graph_.Open(gap);
  if (!graph_.Settle()) return false;
  return std::ranges::all_of(gaps_, [&](QueueGraph::Gap gap) {
    Pathfinder::Style style = {
        .budget = static_cast<float>(most - Worth(graph_.cost()) + kSpareBudget * focus.stake),
        .regard = static_cast<float>(Draw(kRegard, random_)),
        .noise = static_cast<float>(kNoise * focus.stake),
        .seed = static_cast<std::uint32_t>(random_()),
        .beam = kBeam,
        .turns = kTurns};
    if (Fraction(random_) < kMeek) {
      style.regard = static_cast<float>(Draw(kMeekRegard, random_));
      style.turns = Pathfinder::kEveryTurn;
    }
    const QueueGraph::Stretch* stretch = pathfinder_.Find(gap, style);
    if (stretch == nullptr) return false;
    graph_.Fill(gap, *stretch);
    return graph_.Settle() && Worth(graph_.cost()) <= most;
  });
}

bool Moves::Rebuild(std::span<const TrainId> trains, const KeepGoing& keep_going) {
  gaps_.clear();
  const auto take_whole = [&](TrainId train) {
    const Range range = layout_.problem.trains[train];
    Take(range.begin, 2 * range.size());
  };
  const std::optional<TrainId> culprit = ChooseCulprit(graph_, trains, random_);
  if (culprit) take_whole(*culprit);
  for (const TrainId train : trains) take_whole(train);
  // The trains go back in about the order in which each alone would be so far on its way.
  const double along = Fraction(random_);
  const double blur = Fraction(random_) / 2;
  std::vector<std::pair<double, QueueGraph::Gap>> turns;
  for (const QueueGraph::Gap gap : gaps_) {
    const auto end = static_cast<double>(layout_.steps[gap.end].earliest);
    const auto span = static_cast<double>(layout_.steps[graph_.next(gap.stub)].to_exit);
    const bool last = layout_.steps[gap.stub].train == culprit;
    turns.emplace_back(last ? ToInstant(kNever) : end - span * (along + blur * Fraction(random_)),
                       gap);
    graph_.Open(gap);
  }
  std::ranges::stable_sort(turns, {}, [](const auto& turn) { return turn.first; });
  return graph_.Settle() && std::ranges::all_of(turns, [&](const auto& turn) {
           return keep_going() && Refill(graph_, pathfinder_, turn.second, {});
         });
}

}  // namespace meetpass::engine
