#include "solver/core/insertion.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "solver/core/occupancy.h"

namespace meetpass::solver {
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
    const auto& stays = stays_[{need.pool, resource}];
    Instant next = start;
    for (auto stay = stays.lower_bound(start - longest_release_);
         stay != stays.end() && stay->second.start < end + longest_release_; ++stay) {
      const Need& other = problem_.needs[stay->second.need];
      if (stay->second.start < end + Release(need, other)) {
        next = std::max(next, stay->first + Release(other, need));
      }
    }
    return next;
  }

  void Book(NeedId id, Resource resource, Instant start, Instant end) {
    stays_[{problem_.needs[id].pool, resource}].emplace(end, Stay{start, id});
  }

 private:
  struct Stay {
    Instant start;
    NeedId need;
  };

  const Problem& problem_;
  Instant longest_release_ = 1;
  std::map<std::pair<PoolId, Resource>, std::multimap<Instant, Stay>> stays_;  // By their ends.
};

Run Thread(const Problem& problem, const Plan& wish, TrainId train, Bookings& bookings) {
  const Range range = problem.trains[train];
  const Range needs = NeedsOf(problem, train);
  Run run{train, std::vector<Instant>(range.size()), std::vector<Resource>(needs.size())};
  const auto operation = [&](int i) -> const Operation& {
    return problem.operations[range.begin + i];
  };
  run.starts[0] = ToInstant(operation(0).earliest);

  for (int i = 0; i + 1 < range.size();) {
    const Instant start = run.starts[i];
    const Instant end = run.starts[i + 1] =
        std::max({run.starts[i + 1], start + ToInstant(operation(i).least_duration),
                  ToInstant(operation(i + 1).earliest)});
    for (NeedId need = operation(i).needs.begin; need < operation(i).needs.end; ++need) {
      Instant best = std::numeric_limits<Instant>::max();
      for (ResourceSet left = problem.needs[need].choices; left != 0; left &= left - 1) {
        const auto resource = static_cast<Resource>(std::countr_zero(left));
        const Instant next = bookings.NextTry(need, resource, start, end);
        if (next < best || (next == best && resource == wish.resources[need])) {
          best = next;
          run.resources[need - needs.begin] = resource;
        }
      }
      run.starts[i] = std::max(run.starts[i], best);
    }
    // A later start lengthens the operation before, which may then no longer fit.
    i = run.starts[i] == start ? i + 1 : std::max(i - 1, 0);
  }
  return run;
}

}  // namespace

Solution InsertOneByOne(const Problem& problem, const Plan& wish) {
  std::vector<TrainId> trains(problem.trains.size());
  std::iota(trains.begin(), trains.end(), 0);
  std::ranges::stable_sort(trains, {}, [&](TrainId train) {
    return problem.operations[problem.trains[train].begin].earliest;
  });

  Bookings bookings(problem);
  Solution solution;
  solution.changes = std::numeric_limits<std::int64_t>::max();  // Not counted: it wins no tie.
  for (const TrainId train : trains) {
    const Run& run = solution.runs.emplace_back(Thread(problem, wish, train, bookings));
    const NeedId first_need = NeedsOf(problem, train).begin;
    for (int i = 0; i < std::ssize(run.starts); ++i) {
      const Operation& operation = problem.operations[problem.trains[train].begin + i];
      solution.cost +=
          problem.tariffs[operation.tariff].At(ToSeconds(run.starts[i]) - operation.due);
      for (NeedId need = operation.needs.begin; need < operation.needs.end; ++need) {
        bookings.Book(need, run.resources[need - first_need], run.starts[i], run.starts[i + 1]);
      }
    }
  }
  return solution;
}

}  // namespace meetpass::solver
