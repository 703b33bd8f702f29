#include "client/displib/solving.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "client/displib/checker.h"
#include "client/displib/translation.h"

namespace meetpass::displib {
namespace {

using solver::Author;
using solver::Cost;

// Turns the solver's reports into checked solutions and their history.
class Recorder {
 public:
  Recorder(const Problem& problem, const Translation& translation, const SolveOptions& options)
      : problem_(problem), translation_(translation), options_(options) {}

  void Hear(const NetworkResult& result) {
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
  void Check(const NetworkResult& result) {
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

Outcome Solve(const Problem& problem, const SolveOptions& options) {
  const Translation translation(problem);
  Recorder recorder(problem, translation, options);
  NetworkOptions network = options.network;
  network.on_progress = [&](const NetworkResult& result) { recorder.Hear(result); };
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
