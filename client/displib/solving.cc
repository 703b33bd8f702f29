#include "client/displib/solving.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <span>
#include <tuple>
#include <utility>

#include "client/displib/checker.h"
#include "client/displib/format.h"

namespace meetpass::displib {
namespace {

using engine::Author;
using engine::Cost;
using engine::OperationId;
using engine::Seconds;

// An exit keeps its resources until then, long after the last train must have reached its own.
constexpr Seconds kEndOfTime = 2 * kMaxHorizon;
static_assert(kEndOfTime < engine::kNever);

struct Charge {
  Seconds due = 0;
  std::int32_t tariff = 0;
};

// By train and operation.
using Charges = std::map<std::pair<int, int>, std::vector<Charge>>;

template <typename Item>
std::int32_t Size(const std::vector<Item>& items) {
  return static_cast<std::int32_t>(items.size());
}

// A tariff is paid after it is due, but an increment already at its threshold.
Charges AddTariffs(const Problem& source, engine::Problem& problem) {
  problem.tariffs.emplace_back();  // Of operations that cost nothing.
  std::map<std::pair<std::int64_t, std::int64_t>, std::int32_t> known;
  Charges charges;
  for (const Component& component : source.objective) {
    const auto charge = [&](Seconds due, std::int64_t per_second, std::int64_t once) {
      if (per_second == 0 && once == 0) return;
      const auto [tariff, is_new] = known.try_emplace({per_second, once}, Size(problem.tariffs));
      if (is_new) problem.tariffs.push_back({.per_second = Cost(per_second), .once = Cost(once)});
      charges[{component.train, component.operation}].push_back({due, tariff->second});
    };
    if (component.increment >= component.coeff) {
      charge(component.threshold - 1, component.coeff, component.increment - component.coeff);
    } else {
      charge(component.threshold, component.coeff, 0);
      charge(component.threshold - 1, 0, component.increment);
    }
  }
  return charges;
}

std::span<const Charge> ChargesOf(const Charges& charges, int train, int operation) {
  static constexpr Charge kFree;
  const auto found = charges.find({train, operation});
  return found == charges.end() ? std::span(&kFree, 1) : std::span(found->second);
}

// For the operation that is added next. A resource named twice has the longer release time.
engine::Range AddNeeds(std::vector<ResourceUse> uses, engine::Problem& problem) {
  std::ranges::sort(
      uses, {}, [](const ResourceUse& use) { return std::pair(use.resource, -use.release_time); });
  const std::int32_t begin = Size(problem.needs);
  for (const ResourceUse& use : uses) {
    if (Size(problem.needs) > begin && problem.needs.back().pool == use.resource) continue;
    const auto release = static_cast<std::int32_t>(use.release_time);
    problem.needs.push_back({.choices = 1,
                             .pool = use.resource,
                             .operation = Size(problem.operations),
                             .release_same_way = release,
                             .release_other_way = release});
  }
  return {begin, Size(problem.needs)};
}

engine::Range AddSuccessors(std::vector<OperationId> successors, engine::Problem& problem) {
  std::ranges::sort(successors);
  const std::int32_t begin = Size(problem.successors);
  std::ranges::unique_copy(successors, std::back_inserter(problem.successors));
  return {begin, Size(problem.successors)};
}

// Returns the first copy of each operation.
std::vector<OperationId> AddTrain(const Train& train, const Charges& charges, Seconds latest_exit,
                                  engine::Problem& problem) {
  const int number = Size(problem.trains);
  const int exit = Size(train) - 1;
  const bool stays = !train.back().resources.empty();
  std::vector<OperationId> firsts = {Size(problem.operations)};
  for (int index = 0; index <= exit; ++index) {
    firsts.push_back(firsts.back() + static_cast<int>(ChargesOf(charges, number, index).size()));
  }

  for (int index = 0; index <= exit; ++index) {
    const Operation& operation = train[index];
    for (const Charge& charge : ChargesOf(charges, number, index)) {
      const OperationId next = Size(problem.operations) + 1;
      const bool is_last_copy = next == firsts[index + 1];
      std::vector<OperationId> successors;
      if (!is_last_copy || (index == exit && stays)) {
        successors.push_back(next);
      } else {
        for (const int successor : operation.successors) successors.push_back(firsts[successor]);
      }
      problem.operations.push_back(
          {.earliest = operation.start_lb,
           .latest = operation.start_ub.value_or(index == exit ? latest_exit : engine::kNever),
           .least_duration = is_last_copy && index != exit ? operation.min_duration : 0,
           .due = charge.due,
           .tariff = charge.tariff,
           .needs = AddNeeds(operation.resources, problem),
           .successors = AddSuccessors(std::move(successors), problem)});
    }
  }
  if (stays) {
    problem.operations.push_back({.earliest = kEndOfTime,
                                  .needs = AddNeeds({}, problem),
                                  .successors = AddSuccessors({}, problem)});
  }
  problem.trains.push_back({firsts.front(), Size(problem.operations)});
  firsts.pop_back();
  return firsts;
}

// Turns the solver's reports into checked solutions and their history.
class Recorder {
 public:
  Recorder(const Problem& problem, const Translation& translation, const SolveOptions& options)
      : problem_(problem), translation_(translation), options_(options) {}

  void Hear(const engine::NetworkResult& result) {
    const Progress before = outcome_.progress;
    if (result.plan && result.cost < last_checked_) Check(result);
    Progress& progress = outcome_.progress;
    if (result.bound >= Cost::Infinite() && !result.plan) {
      outcome_.infeasible = true;
    } else {
      progress.bound = std::min(result.bound, result.cost).tier(0);
    }
    progress.bounded_by = result.bounded_by;
    progress.elapsed = std::chrono::steady_clock::now() - options_.began;
    for (const auto& [author, gain] : result.gains) outcome_.gains[author] = gain.tier(0);
    for (const std::string& warning : result.warnings) Warn(warning);

    if (progress.cost == before.cost && progress.bound == before.bound) return;
    outcome_.history.push_back(progress);
    if (options_.on_progress) options_.on_progress(outcome_);
  }

  Outcome outcome() && { return std::move(outcome_); }

 private:
  void Check(const engine::NetworkResult& result) {
    last_checked_ = result.cost;
    Solution solution{.events = translation_.ToEvents(*result.plan)};
    try {
      solution.objective_value = CheckEvents(problem_, solution.events);
    } catch (const InvalidSolution& fault) {
      return Warn(fmt::format("the checker rejected a solution by {}: {}", Name(result.found_by),
                              fault.what()));
    }
    if (outcome_.best && outcome_.best->objective_value <= solution.objective_value) return;
    outcome_.progress.cost = solution.objective_value;
    outcome_.progress.found_by = result.found_by;
    outcome_.best = std::move(solution);
  }

  void Warn(const std::string& warning) {
    if (std::ranges::count(outcome_.warnings, warning) == 0) outcome_.warnings.push_back(warning);
  }

  const Problem& problem_;
  const Translation& translation_;
  const SolveOptions& options_;
  Cost last_checked_ = Cost::Infinite();
  Outcome outcome_;
};

}  // namespace

Translation::Translation(const Problem& source) {
  problem_.pools = Size(source.resources);
  const Charges charges = AddTariffs(source, problem_);
  // The cap is on every train, lest one that only passes through wait for the end of time.
  const bool some_stay = std::ranges::any_of(
      source.trains, [](const Train& train) { return !train.back().resources.empty(); });
  const Seconds latest_exit = some_stay ? kMaxHorizon : engine::kNever;
  for (const Train& train : source.trains) {
    firsts_.push_back(AddTrain(train, charges, latest_exit, problem_));
  }
}

std::vector<Event> Translation::ToEvents(const engine::Plan& plan) const {
  std::vector<std::tuple<engine::Instant, int, int>> starts;
  for (int train = 0; train < Size(firsts_); ++train) {
    for (int operation = 0; operation < Size(firsts_[train]); ++operation) {
      const engine::Instant start = plan.starts[firsts_[train][operation]];
      if (start != engine::kSkipped) starts.emplace_back(start, train, operation);
    }
  }
  std::ranges::sort(starts);
  std::vector<Event> events;
  events.reserve(starts.size());
  for (const auto& [start, train, operation] : starts) {
    events.push_back({.time = engine::ToSeconds(start), .train = train, .operation = operation});
  }
  return events;
}

Outcome Solve(const Problem& problem, const SolveOptions& options) {
  const Translation translation(problem);
  Recorder recorder(problem, translation, options);
  engine::NetworkOptions network = options.network;
  network.on_progress = [&](const engine::NetworkResult& result) { recorder.Hear(result); };
  recorder.Hear(SolveNetwork(translation.problem(), network));
  return std::move(recorder).outcome();
}

std::string_view Name(Author author) {
  switch (author) {
    case Author::kPropagation:
      return "propagation";
    case Author::kGreedy:
      return "greedy";
    case Author::kSearch:
      return "search";
    case Author::kCbc:
      return "cbc";
    case Author::kReference:
      return "reference";
    case Author::kFirstCome:
      return "first-come";
    case Author::kAnnealing:
      return "annealing";
  }
  return "unknown";
}

}  // namespace meetpass::displib
