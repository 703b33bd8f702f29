#include "solver/engine/core/insertion.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "solver/engine/core/occupancy.h"

namespace meetpass::engine {
namespace {

// The times for which resources are taken.
class Bookings {
 public:
  explicit Bookings(const Problem& problem) : problem_(problem) {
    for (const Need& need : problem.needs) {
      longest_release_ = std::max(
          {longest_release_, ToInstant(need.release_same_way), ToInstant(need.release_other_way)});
    }
  }

  // `start` if the resource is free from then until `end`; else a later time, before which no stay
  // that lasts until `end` can begin.
  Instant NextTry(NeedId id, Resource resource, Instant start, Instant end) {
    const Need& need = problem_.needs[id];
    const Stays& stays = stays_[{need.pool, resource}];
    Instant next = start;
    const auto avoid = [&](Instant its_end, const Stay& stay) {
      const Need& other = problem_.needs[stay.need];
      if (stay.start < end + Release(need, other))
        next = std::max(next, its_end + Release(other, need));
    };
    for (const auto& [its_end, stay] : stays.fixed) avoid(its_end, stay);
    for (auto stay = stays.apart.lower_bound(start - longest_release_);
         stay != stays.apart.end() && stay->second.start < end + longest_release_; ++stay) {
      avoid(stay->first, stay->second);
    }
    return next;
  }

  void Book(TrainId train, const Plan& plan) {
    const Instant now = ToInstant(problem_.now);
    const Range needs = NeedsOf(problem_, train);
    for (NeedId id = needs.begin; id < needs.end; ++id) {
      const Need& need = problem_.needs[id];
      const Instant start = plan.starts[need.operation];
      const Instant end = plan.starts[need.operation + 1];
      if (end + longest_release_ < now) continue;
      Stays& stays = stays_[{need.pool, plan.resources[id]}];
      const bool fixed = start < now || problem_.operations[need.operation].settled;
      (fixed ? stays.fixed : stays.apart).emplace(end, Stay{start, id});
    }
  }

 private:
  struct Stay {
    Instant start;
    NeedId need;
  };
  // By their ends. Those with fixed starts may overlap each other.
  struct Stays {
    std::multimap<Instant, Stay> fixed;
    std::multimap<Instant, Stay> apart;
  };

  const Problem& problem_;
  Instant longest_release_ = 1;
  std::map<std::pair<PoolId, Resource>, Stays> stays_;
};

// Moves a train's starts in `plan` later until it fits.
void Thread(const Problem& problem, TrainId train, Bookings& bookings, Plan& plan) {
  const Range range = problem.trains[train];
  const Range needs = NeedsOf(problem, train);
  const std::vector<Resource> wished(plan.resources.begin() + needs.begin,
                                     plan.resources.begin() + needs.end);
  for (OperationId id = range.begin; id + 1 < range.end;) {
    const Operation& operation = problem.operations[id];
    const Instant start = plan.starts[id];
    const Instant end = plan.starts[id + 1] =
        std::max(plan.starts[id + 1], start + ToInstant(operation.least_duration));
    for (NeedId need = operation.needs.begin; need < operation.needs.end; ++need) {
      Instant best = std::numeric_limits<Instant>::max();
      for (ResourceSet left = problem.needs[need].choices; left != 0; left &= left - 1) {
        const auto resource = static_cast<Resource>(std::countr_zero(left));
        const Instant next = bookings.NextTry(need, resource, start, end);
        if (next < best || (next == best && resource == wished[need - needs.begin])) {
          best = next;
          plan.resources[need] = resource;
        }
      }
      plan.starts[id] = std::max(plan.starts[id], best);
    }
    // A later start lengthens the operation before, which may then no longer fit.
    id = plan.starts[id] == start ? id + 1 : std::max(id - 1, range.begin);
  }
}

// If the clause is broken, moves a start of the train later to mend it.
bool Mend(const Problem& problem, Range clause, Range train, Plan& plan) {
  const auto links = std::span(problem.links).subspan(clause.begin, clause.size());
  if (std::ranges::any_of(links, [&](const Link& link) { return Holds(link, plan); })) return false;
  const auto own = std::ranges::find_if(
      links, [&](const Link& link) { return link.head >= train.begin && link.head < train.end; });
  if (own == links.end()) throw std::logic_error("a train cannot be inserted before its links");
  plan.starts[own->head] = plan.starts[own->tail] + ToInstant(own->lag);
  return true;
}

// Each clause under the last of its trains to be taken; none if all of them are placed.
std::multimap<TrainId, Range> ClausesByTrain(const Problem& problem, std::span<const TrainId> order,
                                             const std::vector<bool>& placed) {
  std::vector<int> turns(order.size());
  for (int turn = 0; turn < std::ssize(order); ++turn) {
    turns[order[turn]] = placed[order[turn]] ? -1 : turn;
  }
  const auto turn_of = [&](OperationId id) {
    return turns[std::ranges::upper_bound(problem.trains, id, {}, &Range::end) -
                 problem.trains.begin()];
  };
  std::multimap<TrainId, Range> clauses;
  for (const Range clause : problem.clauses) {
    int last = -1;
    for (const Link& link : std::span(problem.links).subspan(clause.begin, clause.size())) {
      last = std::max({last, turn_of(link.tail), turn_of(link.head)});
    }
    if (last >= 0) clauses.emplace(order[last], clause);
  }
  return clauses;
}

}  // namespace

std::vector<TrainId> InsertionOrder(const Problem& problem) {
  std::vector<TrainId> trains(problem.trains.size());
  std::iota(trains.begin(), trains.end(), 0);
  std::ranges::stable_sort(trains, {}, [&](TrainId train) {
    return problem.operations[problem.trains[train].begin].earliest;
  });
  return trains;
}

Solution InsertOneByOne(const Problem& problem, Plan plan, std::vector<bool> placed) {
  const std::vector<TrainId> order = InsertionOrder(problem);
  const auto clauses = ClausesByTrain(problem, order, placed);
  Bookings bookings(problem);
  for (const TrainId train : order) {
    if (placed[train]) bookings.Book(train, plan);
  }
  for (const TrainId train : order) {
    if (placed[train]) continue;
    const Range range = problem.trains[train];
    for (OperationId id = range.begin; id < range.end; ++id) {
      plan.starts[id] = ToInstant(std::max(problem.operations[id].earliest, problem.now));
    }
    const auto [first, last] = clauses.equal_range(train);
    do {
      Thread(problem, train, bookings, plan);
    } while (std::any_of(first, last,
                         [&](auto& entry) { return Mend(problem, entry.second, range, plan); }));
    bookings.Book(train, plan);
  }
  return SolutionOf(problem, plan);
}

}  // namespace meetpass::engine
