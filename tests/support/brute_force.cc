#include "tests/support/brute_force.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <tuple>
#include <vector>

namespace meetpass::test {
namespace {

// Puts one movement after another into the orders. Adding one makes nothing earlier, so orders that
// already deadlock, disturb the past, exceed the limit or cost too much need not be completed.
class Enumeration {
 public:
  Enumeration(const Day& day, const Past& past, std::optional<rail::Seconds> max_delay)
      : day_(day),
        timetable_(*day.timetable),
        past_(past),
        max_delay_(max_delay),
        orders_(EmptyOrders(timetable_)) {
    for (rail::TrainIndex train = 0; train < std::ssize(timetable_.trains); ++train) {
      for (int i = 0; i < std::ssize(timetable_.trains[train].movements); ++i) {
        visits_.push_back({train, i});
      }
    }
    // What leaves least choice comes first, which prunes soonest.
    std::ranges::stable_sort(visits_, {}, [this](Visit visit) {
      return std::tuple(!past_.Fixes(visit.train, visit.movement), orders_[SegmentOf(visit)].size(),
                        SegmentOf(visit));
    });
  }

  std::optional<Runs> Run() && {
    Extend(0, FloorOf(day_, past_));
    return std::move(best_);
  }

 private:
  rail::SegmentIndex SegmentOf(Visit visit) const {
    return timetable_.trains[visit.train].movements[visit.movement].segment;
  }

  void Extend(std::size_t placed, const Runs& floor) {
    const std::optional<Runs> runs = Signal(timetable_, day_.events, orders_, floor);
    if (!runs || !past_.IsKeptBy(*runs)) return;
    if (max_delay_ && WorstDelayToCome(day_, *runs) > *max_delay_) return;
    const Score score = ScoreOf(day_, *runs);
    if (best_ && score >= best_score_) return;
    if (placed == visits_.size()) {
      best_ = runs;
      best_score_ = score;
      return;
    }

    const Visit visit = visits_[placed];
    const auto& tracks = timetable_.segments[SegmentOf(visit)].tracks;
    for (std::size_t track = 0; track < tracks.size(); ++track) {
      if (!tracks[track].Admits(timetable_.trains[visit.train].direction)) continue;
      std::vector<Visit>& order = orders_[SegmentOf(visit)][track];
      for (auto place = std::ssize(order); place >= 0; --place) {
        order.insert(order.begin() + place, visit);
        Extend(placed + 1, *runs);
        order.erase(order.begin() + place);
      }
    }
  }

  const Day& day_;
  const rail::Timetable& timetable_;
  const Past& past_;
  std::optional<rail::Seconds> max_delay_;
  Orders orders_;
  std::vector<Visit> visits_;
  std::optional<Runs> best_;
  Score best_score_;
};

}  // namespace

Score ScoreOf(const Day& day, const Runs& runs) {
  const rail::Figures figures = Count(day, runs);
  return {ValueOf(figures, day.settings.objective), figures.total_delay};
}

Runs FloorOf(const Day& day, const Past& past) {
  Runs floor = RunsOf(*day.timetable);
  if (!past.now) return floor;
  for (rail::TrainIndex train = 0; train < std::ssize(floor); ++train) {
    floor[train].tracks = past.pushed[train].tracks;
    for (int i = 0; i < std::ssize(floor[train].times); ++i) {
      rail::Seconds& time = floor[train].times[i];
      time = past.Fixes(train, i) ? past.pushed[train].times[i] : std::max(time, *past.now);
    }
  }
  return floor;
}

Optimum BruteForce(const Day& day, const Past& past) {
  std::optional<rail::Seconds> max_delay = day.settings.max_delay;
  while (true) {
    if (auto runs = Enumeration(day, past, max_delay).Run()) return {std::move(*runs), max_delay};
    max_delay = 2 * max_delay.value();
  }
}

}  // namespace meetpass::test
