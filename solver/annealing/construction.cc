#include "solver/annealing/construction.h"

#include <algorithm>
#include <bit>

#include "solver/annealing/refill.h"

namespace meetpass::solver {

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
  return layout_.steps[layout_.problem.trains[train].begin].anchored;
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
      std::ranges::min(SuccessorsOf(problem, entry), {}, [&](OperationId next) {
        const Layout::Step& step = layout_.steps[next];
        return step.earliest <= step.latest ? step.earliest : ToInstant(kNever);
      });
  if (stub != end - 1) stretch.operations.push_back(stub);
  lineup_.Fill({entry, end - 1}, stretch);
  if (stub != end - 1) lineup_.Open({stub, end - 1});
  return lineup_.Settle();
}

bool Construction::Insert(TrainId train) {
  const auto [entry, end] = layout_.problem.trains[train];
  const Lineup::Gap gap = {StartsOnATrack(train) ? lineup_.next(entry) : entry, end - 1};
  return gap.stub == gap.end || Refill(lineup_, pathfinder_, gap,
                                       {.whim = static_cast<float>(attempts_ - 1),
                                        .seed = static_cast<std::uint32_t>(random_())});
}

std::optional<Plan> Construction::Attempt(const KeepGoing& keep_going) {
  ++attempts_;
  lineup_.Revert();
  const auto hopeless = [&](Range train) {
    const Layout::Step& exit = layout_.steps[train.end - 1];
    return exit.earliest > exit.latest;
  };
  if (std::ranges::any_of(layout_.problem.trains, hopeless)) return std::nullopt;
  auto stuck = std::ranges::find_if(
      order_, [&](TrainId train) { return StartsOnATrack(train) && !PlaceAtStart(train); });
  if (stuck == order_.end()) {
    stuck = std::ranges::find_if(order_,
                                 [&](TrainId train) { return !keep_going() || !Insert(train); });
  }
  if (stuck == order_.end()) return lineup_.ToPlan();
  const auto place =
      order_.begin() + static_cast<std::ptrdiff_t>(random_() % (stuck - order_.begin() + 1));
  std::rotate(place, stuck, stuck + 1);
  return std::nullopt;
}

}  // namespace meetpass::solver
