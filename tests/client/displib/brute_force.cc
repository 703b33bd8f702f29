#include "tests/client/displib/brute_force.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <limits>
#include <map>
#include <utility>
#include <vector>

namespace meetpass::test {
namespace {

using displib::Event;
using displib::Operation;

constexpr int kNone = -1;
constexpr std::int64_t kForever = std::numeric_limits<std::int64_t>::max();

// All that bears on the events to come.
struct State {
  std::int64_t clock = 0;
  std::vector<std::pair<int, std::int64_t>> trains;     // Its operation, and when it may leave.
  std::vector<std::pair<int, std::int64_t>> resources;  // Its last user, and when that releases it.

  auto operator<=>(const State&) const = default;
};

class BruteForce {
 public:
  explicit BruteForce(const displib::Problem& problem) : problem_(problem) {}

  std::optional<displib::Solution> Run() && {
    State state;
    state.trains.assign(problem_.trains.size(), {kNone, 0});
    state.resources.assign(problem_.resources.size(), {kNone, 0});
    Extend(state, 0);
    return std::move(best_);
  }

 private:
  void Extend(const State& state, std::int64_t cost) {
    if (best_ && cost + LeastToCome(state) >= best_->objective_value) return;
    const auto [seen, is_new] = cheapest_.try_emplace(state, cost);
    if (!is_new && seen->second <= cost) return;
    seen->second = cost;

    bool finished = true;
    for (int train = 0; train < std::ssize(problem_.trains); ++train) {
      const int at = state.trains[train].first;
      for (const int next : at == kNone ? std::vector{0} : problem_.trains[train][at].successors) {
        finished = false;
        const Event event = {Earliest(state, train, next), train, next};
        if (event.time > problem_.trains[train][next].start_ub.value_or(kForever - 1)) continue;
        events_.push_back(event);
        Extend(After(state, event), cost + CostOf(event));
        events_.pop_back();
      }
    }
    if (finished) best_ = {.objective_value = cost, .events = events_};
  }

  std::int64_t Earliest(const State& state, int train, int index) const {
    const Operation& operation = problem_.trains[train][index];
    std::int64_t time = std::max({state.clock, state.trains[train].second, operation.start_lb});
    for (const displib::ResourceUse& use : operation.resources) {
      const auto [user, released] = state.resources[use.resource];
      if (user == kNone || user == train) continue;
      if (Holds(state, user, use.resource)) return kForever;
      time = std::max(time, released);
    }
    return time;
  }

  bool Holds(const State& state, int train, int resource) const {
    return std::ranges::count(problem_.trains[train][state.trains[train].first].resources, resource,
                              &displib::ResourceUse::resource) > 0;
  }

  State After(State state, const Event& event) const {
    const displib::Train& train = problem_.trains[event.train];
    if (const int left = state.trains[event.train].first; left != kNone) {
      for (const displib::ResourceUse& use : train[left].resources) {
        std::int64_t& released = state.resources[use.resource].second;
        released = std::max(released, event.time + use.release_time);
      }
    }
    for (const displib::ResourceUse& use : train[event.operation].resources) {
      state.resources[use.resource].first = event.train;
    }
    state.trains[event.train] = {event.operation, event.time + train[event.operation].min_duration};
    state.clock = event.time;
    // What is past is forgotten, so that more states are alike.
    for (auto& [operation, ready] : state.trains) ready = std::max(ready, state.clock);
    for (int resource = 0; resource < std::ssize(state.resources); ++resource) {
      auto& [user, released] = state.resources[resource];
      if (released > state.clock) continue;
      released = 0;
      if (user != kNone && !Holds(state, user, resource)) user = kNone;
    }
    return state;
  }

  std::int64_t CostOf(const Event& event) const {
    std::int64_t cost = 0;
    for (const displib::Component& part : problem_.objective) {
      if (part.train == event.train && part.operation == event.operation &&
          event.time >= part.threshold) {
        cost += part.coeff * (event.time - part.threshold) + part.increment;
      }
    }
    return cost;
  }

  // If every train that has yet to exit did so as soon as it may move.
  std::int64_t LeastToCome(const State& state) const {
    std::int64_t cost = 0;
    for (int train = 0; train < std::ssize(problem_.trains); ++train) {
      const int exit = static_cast<int>(problem_.trains[train].size()) - 1;
      const auto [at, ready] = state.trains[train];
      if (at != exit) cost += CostOf({ready, train, exit});
    }
    return cost;
  }

  const displib::Problem& problem_;
  std::vector<Event> events_;
  std::map<State, std::int64_t> cheapest_;
  std::optional<displib::Solution> best_;
};

}  // namespace

std::optional<displib::Solution> BestByBruteForce(const displib::Problem& problem) {
  return BruteForce(problem).Run();
}

}  // namespace meetpass::test
