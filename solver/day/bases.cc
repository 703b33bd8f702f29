#include "solver/day/bases.h"

#include <algorithm>
#include <utility>

namespace meetpass::day {

void Bases::Mark(const rail::Situation& situation, rail::Schedule& schedule) {
  given_.resize(schedule.trains.size());
  marked_.resize(schedule.trains.size());
  const rail::Seconds now = situation.is_timed() ? *situation.now() : 0;
  std::vector<rail::Basis> bases;
  for (rail::TrainIndex train = 0; train < std::ssize(schedule.trains); ++train) {
    auto& run = schedule.trains[train];
    auto& marked = marked_[train];
    const rail::TrainNews& news = situation.news(train);
    const auto passed = std::ranges::lower_bound(run->times, now) - run->times.begin();
    bases.assign(std::max<std::ptrdiff_t>(passed, news.moves_known), rail::Basis::kPresumed);
    for (int move = 0; move < news.moves_known; ++move) {
      if (news.reports[move].event != nullptr) bases[move] = rail::Basis::kReported;
    }
    if ((run != given_[train] && run != marked) || marked->bases != bases) {
      given_[train] = run;
      if (run->bases != bases) {
        auto copy = std::make_shared<rail::ScheduledTrain>(*run);
        copy->bases = bases;
        run = std::move(copy);
      }
      if (!marked || *marked != *run || marked->bases != bases) marked = run;
    }
    if (run != marked) run = marked;
  }
}

}  // namespace meetpass::day
