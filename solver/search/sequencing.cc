#include "solver/search/sequencing.h"

#include <algorithm>

#include "solver/core/baseline.h"
#include "solver/search/descent.h"

namespace meetpass::solver {

std::optional<Plan> Sequence(const Problem& problem, const Plan& plan) {
  if (!UsesTicks(problem)) return plan;
  if (std::ranges::count(plan.resources, kNoResource) > 0) return std::nullopt;
  constexpr std::int64_t kDeadEnds = 1000;
  Problem pinned = problem;
  pinned.now = 0;
  pinned.clauses.clear();
  for (size_t id = 0; id < pinned.operations.size(); ++id) {
    pinned.operations[id].earliest = pinned.operations[id].latest = ToSeconds(plan.starts[id]);
  }
  for (size_t id = 0; id < pinned.needs.size(); ++id) {
    pinned.needs[id].choices = ResourceSet{1} << plan.resources[id];
  }

  Baseline baseline(pinned, plan);
  const std::optional<Root> root = baseline.Relax();
  if (!root) return std::nullopt;
  std::optional<Solution> solution;
  {
    Path path(baseline.finder(), *root);
    Lookahead lookahead(path);
    Descent descent(path, lookahead, Lookahead::Focus::kEarliest);
    const auto result = descent.Next(Cost::Infinite(), kDeadEnds, [] { return true; });
    if (result == Descent::Result::kSolved) solution = path.Assign();
  }
  if (!solution) return std::nullopt;
  baseline.Restore();
  baseline.Adopt(*solution);
  return baseline.plan();
}

}  // namespace meetpass::solver
