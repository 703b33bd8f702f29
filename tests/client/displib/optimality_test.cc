#include <gmock/gmock.h>

#include "client/displib/checker.h"
#include "client/displib/solving.h"
#include "tests/client/displib/brute_force.h"
#include "tests/client/displib/problems.h"
#include "tests/client/displib/random_problem.h"
#include "tests/solver/support/random_line.h"
#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

using displib::Problem;
using engine::Cost;
using engine::Method;

// Every report is held to the optimum, not just the last.
void ExpectSound(const engine::NetworkResult& result, const Problem& problem,
                 const displib::Translation& translation, Cost optimum) {
  EXPECT_LE(result.bound.tier(0), optimum.tier(0));
  EXPECT_THAT(result.warnings, testing::IsEmpty());
  if (!result.plan) return;
  try {
    EXPECT_LE(displib::CheckEvents(problem, translation.ToEvents(*result.plan)),
              result.cost.tier(0));
  } catch (const displib::InvalidSolution& fault) {
    ADD_FAILURE() << displib::Name(result.found_by) << ": " << fault.what();
  }
}

void ExpectProvenOptimum(const Problem& problem, engine::NetworkOptions options) {
  SCOPED_TRACE(ToJson(problem));
  const std::optional<displib::Solution> best = BestByBruteForce(problem);
  const Cost optimum = best ? Cost(best->objective_value) : Cost::Infinite();
  const displib::Translation translation(problem);
  options.deadline = std::chrono::steady_clock::now() + kPatience;
  options.progress_interval = {};
  options.on_progress = [&](const engine::NetworkResult& so_far) {
    ExpectSound(so_far, problem, translation, optimum);
  };
  const engine::NetworkResult result = SolveNetwork(translation.problem(), options);
  ExpectSound(result, problem, translation, optimum);
  EXPECT_EQ(result.plan.has_value(), best.has_value());
  EXPECT_EQ(result.cost.tier(0), optimum.tier(0));
  EXPECT_TRUE(result.proven());
}

void ExpectProvenOptima(int count, engine::NetworkOptions options) {
  for (const int seed : Seeds(count)) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    options.seed = seed;
    ExpectProvenOptimum(RandomProblem(seed), options);
    if (testing::Test::HasFailure()) return;
  }
}

TEST(DisplibOptimality, AutoAgreesWithTheBruteForce) { ExpectProvenOptima(300, {.threads = 2}); }

TEST(DisplibOptimality, AutoOnOneThreadAgreesWithTheBruteForce) {
  ExpectProvenOptima(300, {.threads = 1});
}

TEST(DisplibOptimality, SearchAgreesWithTheBruteForce) {
  ExpectProvenOptima(300, {.method = Method::kSearch, .threads = 1});
}

TEST(DisplibOptimality, CbcAgreesWithTheBruteForce) {
  ExpectProvenOptima(100, {.method = Method::kCbc, .threads = 1});
}

// The small problems are mostly proven before any solution is improved. These are not, and have no
// known optimum; but however far each method gets, no bound may pass another's cost.
TEST(DisplibOptimality, LargerProblemsGetValidSolutionsAndBoundsThatAgree) {
  int solved = 0;
  for (const int seed : Seeds(15)) {
    const Problem problem = RandomProblem(seed, /*scale=*/2 + seed % 3);
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + ToJson(problem));
    const displib::Translation translation(problem);
    Cost cost = Cost::Infinite();
    Cost bound;
    const auto hear = [&](const engine::NetworkResult& result) {
      cost = std::min(cost, result.cost);
      bound = std::max(bound, result.bound);
      ExpectSound(result, problem, translation, cost);
    };
    for (const Method method : {Method::kSearch, Method::kCbc}) {
      hear(SolveNetwork(translation.problem(), {.deadline = std::chrono::steady_clock::now() +
                                                            std::chrono::milliseconds(120),
                                                .method = method,
                                                .threads = 2,
                                                .on_progress = hear,
                                                .progress_interval = {}}));
    }
    EXPECT_LE(bound.tier(0), cost.tier(0));
    if (HasFailure()) return;
    solved += cost < Cost::Infinite();
  }
  EXPECT_GT(solved, 0);
}

TEST(DisplibOptimality, ProblemsWithNothingToDecide) {
  ExpectProvenOptimum({}, {});
  ExpectProvenOptimum(ProblemOf({{{.start_lb = 5}}}, {{.coeff = 2}}), {});
  ExpectProvenOptimum(ProblemOf({{{.start_lb = 5, .start_ub = 4}}}), {});
  ExpectProvenOptimum(ProblemOf({{{.resources = {{0, 0}}}}, {{.resources = {{0, 0}}}}}), {});
}

TEST(DisplibOptimality, TimesAndCostsNearTheLimits) {
  constexpr int kLong = 2'000'000'000;
  Problem problem = ProblemOf({Through({0, 1}, kLong), Through({1, 0}, kLong, kLong / 2)},
                              {{.train = 0, .operation = 3, .coeff = 70},
                               {.train = 1, .operation = 3, .coeff = 90, .increment = kLong}});
  problem.trains[0][1].start_lb = kLong;
  ExpectProvenOptimum(problem, {});
}

TEST(DisplibOptimality, TheRandomProblemsAreOfEveryOutcome) {
  int infeasible = 0;
  int contested = 0;  // The trains cost more together than each alone.
  for (int seed = 0; seed < 100; ++seed) {
    Problem problem = RandomProblem(seed);
    const std::optional<displib::Solution> best = BestByBruteForce(problem);
    for (displib::Train& train : problem.trains) {
      for (displib::Operation& operation : train) operation.resources.clear();
    }
    if (!best) {
      ++infeasible;
    } else if (best->objective_value > BestByBruteForce(problem)->objective_value) {
      ++contested;
    }
  }
  EXPECT_GE(infeasible, 5);
  EXPECT_GE(contested, 40);
}

}  // namespace
}  // namespace meetpass::test
