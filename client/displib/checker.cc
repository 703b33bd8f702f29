#include "client/displib/checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <vector>

#include "proto/text/quoting.h"

namespace meetpass::displib {
namespace {

// Plays the events in their order.
class Replay {
 public:
  explicit Replay(const Problem& problem)
      : problem_(problem), positions_(problem.trains.size()), claims_(problem.resources.size()) {
    for (const Train& train : problem.trains) starts_.emplace_back(train.size());
  }

  void Play(const Event& event) {
    if (event.train < 0 || event.train >= std::ssize(problem_.trains) || event.operation < 0 ||
        event.operation >= std::ssize(problem_.trains[event.train])) {
      Reject(event, "the problem has no such operation");
    }
    const Operation& operation = problem_.trains[event.train][event.operation];
    if (event.time < clock_) Reject(event, fmt::format("the time is already {}", clock_));
    if (event.time < operation.start_lb) {
      Reject(event, fmt::format("it is before its start_lb of {}", operation.start_lb));
    }
    if (operation.start_ub && event.time > *operation.start_ub) {
      Reject(event, fmt::format("it is after its start_ub of {}", *operation.start_ub));
    }
    if (const std::optional<int> previous = positions_[event.train]) {
      Leave(*previous, event);
    } else if (event.operation != 0) {
      Reject(event, "the train has not begun at its entry");
    }
    for (const ResourceUse& use : operation.resources) Take(use.resource, event);
    clock_ = event.time;
    positions_[event.train] = event.operation;
    starts_[event.train][event.operation] = event.time;
    ++played_;
  }

  void ExpectAllAtTheirExits() const {
    for (size_t train = 0; train < positions_.size(); ++train) {
      if (positions_[train] != std::ssize(problem_.trains[train]) - 1) {
        throw InvalidSolution(fmt::format("train {} does not reach its exit", train));
      }
    }
  }

  std::int64_t ObjectiveValue() const {
    std::int64_t total = 0;
    for (const Component& component : problem_.objective) {
      const std::optional<std::int64_t> start = starts_[component.train][component.operation];
      if (!start || *start < component.threshold) continue;
      std::int64_t cost = 0;
      if (__builtin_mul_overflow(component.coeff, *start - component.threshold, &cost) ||
          __builtin_add_overflow(total, cost, &total) ||
          __builtin_add_overflow(total, component.increment, &total)) {
        throw InvalidSolution("the objective value does not fit 64 bits");
      }
    }
    return total;
  }

 private:
  // Only a resource's last user matters: all before it had released it when it came.
  struct Claim {
    std::optional<int> train;
    bool held = false;
    std::int64_t released_at = 0;
  };

  [[noreturn]] void Reject(const Event& event, std::string_view cause) const {
    throw InvalidSolution(fmt::format("event {} (train {}, operation {}, time {}): {}", played_,
                                      event.train, event.operation, event.time, cause));
  }

  void Leave(int previous, const Event& event) {
    const Operation& operation = problem_.trains[event.train][previous];
    if (std::ranges::count(operation.successors, event.operation) == 0) {
      Reject(event, fmt::format("it is no successor of operation {}", previous));
    }
    if (event.time - *starts_[event.train][previous] < operation.min_duration) {
      Reject(event, fmt::format("operation {} has not lasted its min_duration of {}", previous,
                                operation.min_duration));
    }
    for (const ResourceUse& use : operation.resources) {
      Claim& claim = claims_[use.resource];
      claim.held = false;
      claim.released_at = std::max(claim.released_at, event.time + use.release_time);
    }
  }

  void Take(int resource, const Event& event) {
    Claim& claim = claims_[resource];
    if (claim.train != event.train && (claim.held || event.time < claim.released_at)) {
      Reject(event, fmt::format("train {} {} resource {}{}", *claim.train,
                                claim.held ? "still holds" : "does not release",
                                text::Quote(problem_.resources[resource]),
                                claim.held ? "" : fmt::format(" until {}", claim.released_at)));
    }
    claim.train = event.train;
    claim.held = true;
  }

  const Problem& problem_;
  std::vector<std::optional<int>> positions_;                     // By train, its operation.
  std::vector<std::vector<std::optional<std::int64_t>>> starts_;  // By train and operation.
  std::vector<Claim> claims_;                                     // By resource.
  std::int64_t clock_ = 0;
  int played_ = 0;
};

}  // namespace

std::int64_t CheckEvents(const Problem& problem, std::span<const Event> events) {
  Replay replay(problem);
  for (const Event& event : events) replay.Play(event);
  replay.ExpectAllAtTheirExits();
  return replay.ObjectiveValue();
}

}  // namespace meetpass::displib
