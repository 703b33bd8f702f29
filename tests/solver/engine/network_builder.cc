#include "tests/solver/engine/network_builder.h"

#include <algorithm>
#include <span>

namespace meetpass::test {
namespace {

using engine::Instant;
using engine::kSkipped;
using engine::Need;
using engine::OperationId;
using engine::Plan;
using engine::Problem;
using engine::ToInstant;
using engine::ToSeconds;
using testing::AssertionFailure;

struct Stay {
  Need need;
  int train;
  int resource;
  Instant from;
  Instant to;
  bool fixed;
};

bool Before(const Stay& first, const Stay& second) {
  if (first.need.blockage || second.need.blockage) return first.to <= second.from;
  const int release = first.need.way == second.need.way ? first.need.release_same_way
                                                        : first.need.release_other_way;
  return first.to < second.from && first.to + ToInstant(release) <= second.from;
}

bool Clash(const Stay& a, const Stay& b) {
  return a.train != b.train && a.need.pool == b.need.pool && a.resource == b.resource &&
         !(a.fixed && b.fixed) && !Before(a, b) && !Before(b, a);
}

bool Breaks(const Problem& problem, const Plan& plan, engine::Range clause) {
  return std::ranges::all_of(
      std::span(problem.links).subspan(clause.begin, clause.size()), [&](const engine::Link& link) {
        return plan.starts[link.tail] != kSkipped && plan.starts[link.head] != kSkipped &&
               plan.starts[link.head] < plan.starts[link.tail] + ToInstant(link.lag);
      });
}

}  // namespace

void AddTrain(const std::vector<Leg>& legs, Problem& problem) {
  const auto first = static_cast<OperationId>(problem.operations.size());
  for (const Leg& leg : legs) {
    const auto id = static_cast<OperationId>(problem.operations.size());
    const auto need = static_cast<int>(problem.needs.size());
    const auto successor = static_cast<int>(problem.successors.size());
    for (const Need& wanted : leg.needs) {
      problem.needs.emplace_back(wanted).operation = id;
      problem.pools = std::max(problem.pools, wanted.pool + 1);
    }
    for (const int next : leg.next) problem.successors.push_back(first + next);
    if (leg.next.empty() && &leg != &legs.back()) problem.successors.push_back(id + 1);
    const auto known = std::ranges::find_if(problem.tariffs, [&](const engine::Tariff& tariff) {
      return tariff.per_second == leg.tariff.per_second && tariff.once == leg.tariff.once;
    });
    const auto tariff = static_cast<int>(known - problem.tariffs.begin());
    if (known == problem.tariffs.end()) problem.tariffs.push_back(leg.tariff);
    problem.operations.push_back({leg.earliest,
                                  leg.latest,
                                  leg.duration,
                                  leg.due,
                                  tariff,
                                  {need, static_cast<int>(problem.needs.size())},
                                  {successor, static_cast<int>(problem.successors.size())}});
  }
  problem.trains.push_back({first, static_cast<OperationId>(problem.operations.size())});
}

testing::AssertionResult IsValid(const Problem& problem, const Plan& plan, const Plan* start) {
  const auto fixed = [&](OperationId id) {
    return start != nullptr && IsFixed(problem, *start, id);
  };
  std::vector<Stay> stays;
  for (int train = 0; train < std::ssize(problem.trains); ++train) {
    const auto [first, end] = problem.trains[train];
    if (plan.starts[first] == kSkipped || plan.starts[end - 1] == kSkipped) {
      return AssertionFailure() << "train " << train << " does not run from end to end";
    }
    for (OperationId id = first, last = first; id < end; ++id) {
      const engine::Operation& operation = problem.operations[id];
      const Instant time = plan.starts[id];
      if (fixed(id)
              ? time != start->starts[id]
              : time != kSkipped && (time < ToInstant(std::max(operation.earliest, problem.now)) ||
                                     ToSeconds(time) > operation.latest)) {
        return AssertionFailure() << "operation " << id << " starts out of bounds";
      }
      if (time == kSkipped || id == first) continue;
      const engine::Operation& before = problem.operations[last];
      if (std::ranges::count(SuccessorsOf(problem, last), id) == 0 ||
          time < plan.starts[last] + ToInstant(before.least_duration)) {
        return AssertionFailure() << "operation " << id << " cannot follow " << last;
      }
      for (int need = before.needs.begin; need < before.needs.end; ++need) {
        const engine::Resource resource = plan.resources[need];
        if (resource < 0 || (problem.needs[need].choices >> resource & 1) == 0 ||
            (fixed(last) && resource != start->resources[need])) {
          return AssertionFailure() << "need " << need << " may not have resource " << +resource;
        }
        stays.push_back(
            {problem.needs[need], train, resource, plan.starts[last], time, fixed(last)});
      }
      last = id;
    }
  }
  for (const Stay& a : stays) {
    for (const Stay& b : stays) {
      if (!Clash(a, b)) continue;
      return AssertionFailure() << "operations " << a.need.operation << " and " << b.need.operation
                                << " clash";
    }
  }
  for (const engine::Range clause : problem.clauses) {
    if (Breaks(problem, plan, clause))
      return AssertionFailure() << "link " << clause.begin << " is broken";
  }
  return testing::AssertionSuccess();
}

}  // namespace meetpass::test
