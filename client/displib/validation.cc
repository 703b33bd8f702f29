#include "client/displib/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "client/displib/format.h"
#include "solver/rail/input_error.h"

namespace meetpass::displib {
namespace {

using rail::InputError;

[[noreturn]] void RefuseOperation(int train, int operation, std::string_view cause) {
  throw InputError(fmt::format("train {}, operation {}: {}", train, operation, cause));
}

[[noreturn]] void RefuseComponent(int component, std::string_view cause) {
  throw InputError(fmt::format("objective component {}: {}", component, cause));
}

void ValidateRoutes(const Train& train, int number) {
  if (train.empty()) {
    throw InputError(fmt::format("train {}: it has no operations; it needs at least one", number));
  }
  const int exit = static_cast<int>(train.size()) - 1;
  std::vector<bool> reached(train.size());
  for (int index = 0; index <= exit; ++index) {
    if (index > 0 && !reached[index]) {
      RefuseOperation(number, index,
                      "it cannot be reached; list it as a successor of an earlier operation");
    }
    if (index < exit && train[index].successors.empty()) {
      RefuseOperation(
          number, index,
          fmt::format("it leads nowhere; only the last operation, {}, may have no successors",
                      exit));
    }
    for (const int successor : train[index].successors) {
      if (successor > exit) {
        RefuseOperation(number, index,
                        fmt::format("successor {} does not exist; the train's last operation is {}",
                                    successor, exit));
      }
      if (successor <= index) {
        RefuseOperation(
            number, index,
            fmt::format("successor {} is not later in the list; a train only runs forward",
                        successor));
      }
      reached[successor] = true;
    }
  }
}

// A chain of waits passes through each operation of a route at most once, and gains there either
// its duration or the release time of the one before. So no start is pushed later than this.
std::int64_t Horizon(const Problem& problem) {
  std::int64_t last_lower_bound = 0;
  std::int64_t all_routes = 0;
  for (int number = 0; number < std::ssize(problem.trains); ++number) {
    const Train& train = problem.trains[number];
    std::vector<std::int64_t> slowest(train.size());
    for (int index = 0; index < std::ssize(train); ++index) {
      const Operation& operation = train[index];
      last_lower_bound = std::max(last_lower_bound, operation.start_lb);
      if (last_lower_bound + all_routes + slowest[index] > kMaxHorizon) {
        RefuseOperation(number, index,
                        fmt::format("the durations and release times up to here add up to more "
                                    "than the limit of {}; use a coarser unit of time",
                                    kMaxHorizon));
      }
      std::int64_t release = 0;
      for (const ResourceUse& use : operation.resources) {
        release = std::max(release, use.release_time);
      }
      for (const int next : operation.successors) {
        slowest[next] = std::max(slowest[next], slowest[index] + operation.min_duration + release);
      }
    }
    all_routes += slowest.back();
  }
  return last_lower_bound + all_routes;
}

const Operation& FindOperation(const Problem& problem, int number) {
  const Component& component = problem.objective[number];
  if (component.train >= std::ssize(problem.trains)) {
    RefuseComponent(number,
                    fmt::format("train {} does not exist; {}", component.train,
                                problem.trains.empty()
                                    ? "there are no trains"
                                    : fmt::format("the last is {}", problem.trains.size() - 1)));
  }
  const Train& train = problem.trains[component.train];
  if (component.operation >= std::ssize(train)) {
    RefuseComponent(number, fmt::format("train {} has no operation {}; its last is {}",
                                        component.train, component.operation, train.size() - 1));
  }
  return train[component.operation];
}

void ValidateObjective(const Problem& problem, std::int64_t horizon) {
  std::int64_t cost_left = kMaxCost;
  std::int64_t costed_uses = 0;
  for (int number = 0; number < std::ssize(problem.objective); ++number) {
    const Component& component = problem.objective[number];
    const Operation& operation = FindOperation(problem, number);
    // The translation may copy an operation for each of its components.
    costed_uses += std::ssize(operation.resources);
    if (costed_uses > kMaxResourceUses) {
      RefuseComponent(number, fmt::format("the operations of the components up to here have more "
                                          "than the limit of {} resource uses",
                                          kMaxResourceUses));
    }
    const std::int64_t latest = std::min(horizon, operation.start_ub.value_or(horizon));
    const std::int64_t late = latest - component.threshold;
    if (late < 0) continue;
    cost_left -= component.increment;
    if (cost_left < 0 || (late > 0 && component.coeff > cost_left / late)) {
      RefuseComponent(number,
                      fmt::format("the cost could pass the limit of {}, as train {}, operation {} "
                                  R"(may start as late as {}; scale down "coeff" and "increment")",
                                  kMaxCost, component.train, component.operation, latest));
    }
    cost_left -= component.coeff * late;
  }
}

}  // namespace

void Validate(const Problem& problem) {
  for (int number = 0; number < std::ssize(problem.trains); ++number) {
    ValidateRoutes(problem.trains[number], number);
  }
  ValidateObjective(problem, Horizon(problem));
}

}  // namespace meetpass::displib
