#include "solver/annealing/construction.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

namespace meetpass::solver {
namespace {

// A quick look, and then thorough ones that care less and more for the trains already in.
constexpr int kEveryTurn = std::numeric_limits<int>::max() / 2;
constexpr std::array<Pathfinder::Style, 3> kStyles = {{
    {.regard = 1.5F, .beam = 12, .turns = 6},
    {.regard = 1, .beam = 128, .turns = kEveryTurn},
    {.regard = 1e6F, .beam = 128, .turns = kEveryTurn},
}};

}  // namespace

Construction::Construction(const Layout& layout, std::uint32_t seed)
    : layout_(layout), lineup_(layout), pathfinder_(lineup_), random_(seed) {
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
  const Layout::Step& entry = layout_.steps[layout_.problem.trains[train].begin];
  return entry.needs.size() > 0 && ToSeconds(entry.latest) == ToSeconds(entry.earliest);
}

bool Construction::PlaceAtStart(TrainId train) {
  const Problem& problem = layout_.problem;
  const auto [entry, end] = problem.trains[train];
  Lineup::Stretch stretch = {{entry}, {}};
  for (const Need& need : NeedsOfOperation(problem, entry)) {
    stretch.seats.push_back(lineup_.SeatAt(
        layout_.pools[need.pool] + std::countr_zero(need.choices), layout_.steps[entry].earliest));
  }
  const OperationId stub =
      std::ranges::min(SuccessorsOf(problem, entry), {},
                       [&](OperationId next) { return layout_.steps[next].earliest; });
  if (stub != end - 1) stretch.operations.push_back(stub);
  lineup_.Fill({entry, end - 1}, stretch);
  if (stub != end - 1) lineup_.Open({stub, end - 1});
  return lineup_.Settle();
}

bool Construction::Insert(TrainId train) {
  const auto [entry, end] = layout_.problem.trains[train];
  const Lineup::Gap gap = {StartsOnATrack(train) ? lineup_.next(entry) : entry, end - 1};
  if (gap.stub == gap.end) return true;
  lineup_.Commit();
  return std::ranges::any_of(kStyles, [&](Pathfinder::Style style) {
    style.seed = random_();
    style.whim = static_cast<float>(attempts_ - 1);
    const Lineup::Stretch* stretch = pathfinder_.Find(gap, style);
    if (stretch == nullptr) return false;
    lineup_.Fill(gap, *stretch);
    if (lineup_.Settle()) return true;
    lineup_.Rollback();
    return false;
  });
}

std::optional<Plan> Construction::Attempt(const KeepGoing& keep_going) {
  ++attempts_;
  lineup_.Revert();
  auto stuck = std::ranges::find_if(
      order_, [&](TrainId train) { return StartsOnATrack(train) && !PlaceAtStart(train); });
  if (stuck == order_.end()) {
    stuck = std::ranges::find_if(order_,
                                 [&](TrainId train) { return !keep_going() || !Insert(train); });
  }
  if (stuck == order_.end()) {
    Plan plan = lineup_.ToPlan();
    // The times of a train with a single operation have not been looked at yet.
    return lineup_.Load(plan) ? std::optional(std::move(plan)) : std::nullopt;
  }
  const auto place =
      order_.begin() + static_cast<std::ptrdiff_t>(random_() % (stuck - order_.begin() + 1));
  std::rotate(place, stuck, stuck + 1);
  return std::nullopt;
}

}  // namespace meetpass::solver
