#include <gtest/gtest.h>

#include <stop_token>

#include "solver/engine/annealing/annealer.h"
#include "solver/engine/portfolio/network.h"
#include "solver/engine/routing/chains.h"
#include "solver/engine/routing/folding.h"
#include "solver/engine/routing/regions.h"
#include "solver/engine/routing/route_tree.h"
#include "tests/solver/engine/network_builder.h"
#include "tests/solver/engine/random_problem.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::engine {
namespace {

using test::AddTrain;
using test::Exit;
using test::IsValid;
using test::On;

// The least cost over every choice of routes that goes on from `taken`, each solved by the search.
Cost BestOfAllRoutes(const test::Network& network, std::vector<OperationId> taken = {0}) {
  const auto& [problem, plan] = network;
  const OperationId last = taken.back();
  if (last + 1 < std::ssize(problem.operations)) {
    std::vector<OperationId> ways = {last + 1};
    if (const auto next = SuccessorsOf(problem, last); !next.empty())
      ways = {next.begin(), next.end()};
    const auto fixed = std::ranges::find_if(
        ways, [&](OperationId id) { return IsFixed(network.problem, network.plan, id); });
    if (fixed != ways.end()) ways = {OperationId{*fixed}};
    Cost best = Cost::Infinite();
    taken.push_back(0);
    for (const OperationId way : ways) {
      taken.back() = way;
      best = std::min(best, BestOfAllRoutes(network, taken));
    }
    return best;
  }
  Chains chains(problem, plan);
  for (const OperationId id : taken) {
    chains.Add(id);
    if (SuccessorsOf(problem, id).empty()) chains.EndTrain();
  }
  chains.AddClauses();
  ChainSolver solver(chains);
  solver.Run(Author::kSearch, Cost::Infinite(), kNoDeadline, Always);
  return solver.incumbent().cost();
}

TEST(Folding, MakesOneNeedOfTracksThatAreAlikeAndKeepsASlowerOneApart) {
  Problem problem;
  AddTrain({{.next = {1, 2, 3}},
            {.needs = {On(0)}, .duration = 5, .next = {4}},
            {.needs = {On(1)}, .duration = 9, .next = {4}},
            {.needs = {On(2)}, .duration = 5},
            Exit(0)},
           problem);
  const Folding folding(problem);
  ASSERT_EQ(folding.problem().operations.size(), 4);
  EXPECT_EQ(folding.problem().needs[0].choices, 0b11);

  const Plan plan = {{0, kSkipped, kSkipped, 0, ToInstant(5)}, {kNoResource, kNoResource, 0}};
  EXPECT_EQ(folding.Fold(plan).resources, (std::vector<Resource>{1, kNoResource}));
  EXPECT_EQ(folding.Unfold(folding.Fold(plan)).starts, plan.starts);
}

TEST(Folding, KeepsASettledOperationOnAResourceThatItCouldNotChoose) {
  Problem problem;
  AddTrain({{.needs = {On(0)}, .duration = 5}, Exit(5)}, problem);
  problem.operations[0].settled = true;
  const Plan plan = {{0, ToInstant(5)}, {3}};
  const Folding folding(problem, &plan);
  const Plan unfolded = folding.Unfold(folding.Fold(plan));
  EXPECT_EQ(unfolded.starts, plan.starts);
  EXPECT_EQ(unfolded.resources, plan.resources);
}

TEST(Folding, SplitsMoreTracksThanAPoolCanHold) {
  constexpr int kTracks = 70;
  std::vector<test::Leg> legs(1);
  for (int track = 0; track < kTracks; ++track) {
    legs[0].next.push_back(track + 1);
    legs.push_back({.needs = {On(track)}, .duration = 10, .next = {kTracks + 1}});
  }
  legs.push_back(Exit(10));
  Problem problem;
  for (int train = 0; train < kTracks; ++train) AddTrain(legs, problem);
  EXPECT_EQ(Folding(problem).problem().trains[0].size(), 4);

  const NetworkResult result = SolveNetwork(problem, {.deadline = kNoDeadline, .threads = 1});
  EXPECT_TRUE(IsValid(problem, *result.plan));
  EXPECT_EQ(result.cost, Cost(0));
}

TEST(Routes, StandInForAForkWithTheQuickestWayAndTheCheapest) {
  Problem problem;
  AddTrain({{.next = {1, 2}},
            {.needs = {On(0)}, .duration = 5, .next = {3}, .due = -1, .tariff = {{}, Cost(7)}},
            {.needs = {On(1)}, .duration = 9, .due = -1, .tariff = {{}, Cost(2)}},
            Exit(0)},
           problem);
  const Plan nothing = EmptyPlan(problem);
  const Layout layout(problem, nullptr);
  const Routes open(layout, nothing, {});
  EXPECT_EQ(open.chains().problem().operations[1].least_duration, 5);
  EXPECT_TRUE(open.chains().problem().needs.empty());
  EXPECT_EQ(open.offset(), Cost(2));

  const Routes decided(layout, nothing, std::vector<Turn>{{1, false}});
  EXPECT_TRUE(decided.gaps().empty());
  EXPECT_EQ(decided.chains().problem().operations[1].least_duration, 9);
  EXPECT_FALSE(Routes(layout, nothing, std::vector<Turn>{{1, true}, {2, true}}).possible());
}

TEST(SolveNetwork, ProvesTheBestOfAllRoutesFromAPlanWithAPast) {
  for (const int seed : test::Seeds(400)) {
    const test::Network network = test::RandomProblem(seed, 4, 4);
    const NetworkResult result = SolveNetwork(
        network.problem, {.deadline = kNoDeadline,
                          .plan = &network.plan,
                          .method = seed % 10 == 0 ? engine::Method::kCbc : engine::Method::kSearch,
                          .threads = 1 + seed % 2});
    ASSERT_TRUE(IsValid(network.problem, *result.plan, &network.plan)) << seed;
    ASSERT_EQ(result.cost, SolutionOf(network.problem, *result.plan).cost) << seed;
    ASSERT_TRUE(result.proven()) << seed;
    ASSERT_EQ(result.cost, BestOfAllRoutes(network)) << seed;
  }
}

TEST(SolveNetwork, ReturnsThePlanItWasGivenWhenStoppedAtOnce) {
  const test::Network network = test::RandomProblem(1, 9, 9);
  const std::stop_source stop;
  stop.request_stop();
  const NetworkResult result = SolveNetwork(
      network.problem, {.deadline = kNoDeadline, .plan = &network.plan, .stop = stop.get_token()});
  EXPECT_EQ(result.plan->starts, network.plan.starts);
  EXPECT_FALSE(result.proven());
}

TEST(Annealer, ReachesTheOptimumOfMostSmallNetworks) {
  int tried = 0;
  int reached = 0;
  for (const int seed : test::Seeds(100)) {
    const test::Network network = test::RandomProblem(seed, 4, 4);
    const Layout layout(network.problem, &network.plan);
    QueueGraph graph(layout);
    ASSERT_TRUE(graph.Load(network.plan));
    const Cost optimum = BestOfAllRoutes(network);
    if (graph.cost() == optimum) continue;
    Annealer annealer(graph, seed);
    for (int round = 0; round < 20; ++round) annealer.Round(kNoDeadline, Always);
    ASSERT_TRUE(IsValid(network.problem, graph.ToPlan(), &network.plan)) << seed;
    ++tried;
    reached += graph.cost().tier(0) == optimum.tier(0) ? 1 : 0;
  }
  EXPECT_GT(reached, tried * 3 / 4);
}

class RegionsBy : public testing::TestWithParam<Author> {};

TEST_P(RegionsBy, ImproveMostPoorPlansAndKeepThemValid) {
  int tried = 0;
  int improved = 0;
  for (const int seed : test::Seeds(30)) {
    const auto [problem, start] = test::RandomProblem(seed, 12, 4);
    if (problem.trains.size() < 8) continue;
    const Layout layout(problem, &start);
    QueueGraph graph(layout);
    ASSERT_TRUE(graph.Load(start));
    ++tried;
    const std::optional<Plan> plan = Regions(GetParam(), seed).Resolve(graph, Always);
    if (!plan) continue;
    const Cost before = graph.cost();
    ASSERT_TRUE(graph.Load(*plan)) << seed;
    ASSERT_TRUE(IsValid(problem, graph.ToPlan(), &start)) << seed;
    improved += graph.cost() < before ? 1 : 0;
  }
  EXPECT_GT(improved, tried / 2);
}

INSTANTIATE_TEST_SUITE_P(, RegionsBy, testing::Values(Author::kSearch, Author::kCbc),
                         [](const auto& test) {
                           return test.param == Author::kCbc ? "Cbc" : "Search";
                         });

}  // namespace
}  // namespace meetpass::engine
