#include "tests/solver/engine/random_problem.h"

#include <algorithm>
#include <bit>
#include <random>

#include "tests/solver/engine/network_builder.h"

namespace meetpass::test {
namespace {

using engine::Cost;
using engine::OperationId;
using engine::Seconds;

constexpr int kLongestRelease = 4;

class Generator {
 public:
  Generator(int seed, int most_trains, int most_places)
      : random_(seed), trains_(Between(2, most_trains)), places_(Between(2, most_places)) {
    const bool releases = !OneIn(3);
    // Each place has a pool of its own, one for its detour, and one that it shares with the next.
    for (int pool = 0; pool < 3 * places_; ++pool) {
      pools_.push_back({.choices = pool < places_ && OneIn(2) ? 3U : 1U,
                        .pool = pool,
                        .release_same_way = releases ? Between(0, kLongestRelease) : 0,
                        .release_other_way = releases ? Between(0, kLongestRelease) : 0});
    }
  }

  Network Make() && {
    for (int train = 0; train < trains_; ++train) AddTrain(Legs(), problem_);
    plan_ = EmptyPlan(problem_);
    for (const engine::Range train : problem_.trains) RunAlone(train);
    if (OneIn(2)) problem_.now = Between(0, 25);
    for (int i = Between(0, 2); i > 0; --i) AddClause();
    if (OneIn(2)) AddBlockage();
    return {std::move(problem_), std::move(plan_)};
  }

 private:
  int Between(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }
  bool OneIn(int chances) { return Between(1, chances) == 1; }

  std::vector<Leg> Legs() {
    const bool back = OneIn(2);
    const auto need = [&](int pool) {
      engine::Need wanted = pools_[pool];
      wanted.way = back ? 1 : 0;
      return wanted;
    };
    Seconds due = Between(0, 20);
    std::vector<Leg> legs = {{.earliest = due}};
    size_t last = 0;  // The first of those that lead to the next place.
    for (int step = 0; step <= places_; ++step) {
      const int place = back ? places_ - 1 - step : step;
      const size_t first = legs.size();
      if (step == places_) {
        legs.push_back({.due = due, .tariff = {Cost(Between(0, 2), 1), Cost(Between(0, 1) * 7)}});
      } else {
        Leg leg = {.needs = {need(place)}, .duration = Between(0, 8), .due = due};
        if (OneIn(3)) leg.tariff = {Cost(0, 1), {}};
        if (OneIn(4)) leg.needs.push_back(need(2 * places_ + place / 2));
        legs.push_back(leg);
        due += leg.duration;
        if (OneIn(3)) {
          leg.needs = {need(places_ + place)};
          if (OneIn(2)) leg.duration = Between(0, 12);
          if (OneIn(3)) leg.tariff.once = Cost(Between(1, 5));
          legs.push_back(leg);
        }
      }
      for (; last < first; ++last) {
        for (size_t next = first; next < legs.size(); ++next)
          legs[last].next.push_back(static_cast<int>(next));
      }
    }
    return legs;
  }

  void RunAlone(engine::Range train) {
    clock_ = std::max(clock_ + kLongestRelease + 1, problem_.operations[train.begin].earliest);
    for (OperationId id = train.begin;;) {
      const engine::Operation& operation = problem_.operations[id];
      plan_.starts[id] = engine::ToInstant(clock_);
      for (int need = operation.needs.begin; need < operation.needs.end; ++need)
        plan_.resources[need] = 0;
      clock_ += operation.least_duration;
      if (operation.successors.size() == 0) return;
      id = SuccessorsOf(problem_, id)[Between(0, operation.successors.size() - 1)];
    }
  }

  // Its first link holds.
  void AddClause() {
    const auto any = [&] {
      OperationId id = Between(0, problem_.trains.back().end - 1);
      while (plan_.starts[id] == engine::kSkipped) ++id;
      return id;
    };
    const auto [tail, head] = std::minmax({any(), any()});
    if (tail == head) return;
    const auto first = static_cast<int>(problem_.links.size());
    const Seconds apart = engine::ToSeconds(plan_.starts[head] - plan_.starts[tail]);
    problem_.links.push_back({tail, head, std::min<Seconds>(apart, Between(0, 5))});
    if (OneIn(2)) problem_.links.push_back({head, tail, Between(1, 5)});
    problem_.clauses.push_back({first, static_cast<int>(problem_.links.size())});
  }

  // Of a resource that the plan does not use.
  void AddBlockage() {
    const engine::Need& pool = pools_[Between(0, places_ - 1)];
    if (std::has_single_bit(pool.choices)) return;
    const Seconds from = Between(0, 40);
    const Seconds until = from + Between(1, 30);
    AddTrain({{.needs = {{.choices = 2, .pool = pool.pool, .blockage = true}}, .earliest = from},
              {.earliest = until}},
             problem_);
    for (const Seconds time : {from, until}) {
      problem_.operations[plan_.starts.size()].settled = true;
      plan_.starts.push_back(engine::ToInstant(time));
    }
    plan_.resources.push_back(1);
  }

  std::mt19937 random_;
  int trains_;
  int places_;
  std::vector<engine::Need> pools_;
  engine::Problem problem_;
  engine::Plan plan_;
  Seconds clock_ = 0;
};

}  // namespace

Network RandomProblem(int seed, int most_trains, int most_places) {
  return Generator(seed, most_trains, most_places).Make();
}

}  // namespace meetpass::test
