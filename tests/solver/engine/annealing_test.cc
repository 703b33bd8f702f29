#include <gtest/gtest.h>

#include "solver/engine/annealing/annealer.h"
#include "tests/solver/engine/network_builder.h"
#include "tests/solver/engine/random_problem.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::engine {
namespace {

using test::AddTrain;
using test::Exit;
using test::IsValid;
using test::On;

Plan FirstPlan(const Problem& problem) {
  const Layout layout(problem, nullptr);
  return Construction(layout, 0).Attempt(Always).value_or(EmptyPlan(problem));
}

TEST(Construction, TakesTrainsThatStartNoseToNosePastEachOtherAtTheLoop) {
  // Pools 0 and 3 are the line on either side of a loop with tracks 1 and 2.
  Problem problem;
  for (const auto& [from, to] : {std::pair(0, 3), {3, 0}}) {
    AddTrain({{.needs = {On(from)}, .duration = 10, .next = {1, 2}, .latest = 0},
              {.needs = {On(1)}, .duration = 1, .next = {3}},
              {.needs = {On(2)}, .duration = 4},
              {.needs = {On(to)}, .duration = 10},
              Exit(21)},
             problem);
  }
  const Plan plan = FirstPlan(problem);
  ASSERT_TRUE(IsValid(problem, plan));
  EXPECT_EQ(SolutionOf(problem, plan).cost, Cost(3));
}

TEST(Construction, MakesATrainThatIsAlreadyInWaitWhereThatCostsLess) {
  Problem problem;
  AddTrain({{}, {.needs = {On(0)}, .duration = 100}, Exit(100)}, problem);
  AddTrain({{.earliest = 5}, {.needs = {On(0)}, .duration = 10}, Exit(15)}, problem);
  const Plan plan = FirstPlan(problem);
  ASSERT_TRUE(IsValid(problem, plan));
  EXPECT_EQ(SolutionOf(problem, plan).cost, Cost(15));
}

TEST(Construction, FindsNothingForTrainsThatFaceEachOtherWithNoLoop) {
  Problem problem;
  for (const int from : {0, 1}) {
    AddTrain(
        {{.needs = {On(from)}, .duration = 1, .latest = 0}, {.needs = {On(1 - from)}}, Exit(0)},
        problem);
  }
  const Layout layout(problem, nullptr);
  Construction construction(layout, 0);
  for (int attempt = 0; attempt < 5; ++attempt) EXPECT_FALSE(construction.Attempt(Always));
}

TEST(Annealer, SendsLastTheTrainThatWouldHoldUpAllTheOthers) {
  // First in, the slow train costs the twenty others 990 each. Last, it loses 210.
  Problem problem;
  AddTrain({{}, {.needs = {On(0)}, .duration = 1000}, Exit(1000)}, problem);
  Plan plan = {{0, 0, ToInstant(1000)}, {0}};
  for (int i = 1; i <= 20; ++i) {
    AddTrain({{.earliest = 10 * i}, {.needs = {On(0)}, .duration = 10}, Exit(10 * i + 10)},
             problem);
    for (const int time : {10 * i, 1000 + 20 * i, 1010 + 20 * i})
      plan.starts.push_back(ToInstant(time));
    plan.resources.push_back(0);
  }
  const Layout layout(problem, &plan);
  QueueGraph graph(layout);
  ASSERT_TRUE(graph.Load(plan));
  ASSERT_EQ(graph.cost(), Cost(20 * 990));
  Annealer annealer(graph, 0);
  for (int round = 0; round < 5; ++round) annealer.Round(kNoDeadline, Always);
  EXPECT_EQ(graph.cost(), Cost(210));
}

TEST(Moves, LeaveAValidPlanWithTheTimesAndCostThatARecountGives) {
  int made = 0;
  for (const int seed : test::Seeds(300)) {
    const auto [problem, start] = test::RandomProblem(seed, 7, 7);
    ASSERT_TRUE(IsValid(problem, start, &start)) << seed;
    const Layout layout(problem, &start);
    QueueGraph graph(layout);
    ASSERT_TRUE(graph.Load(start)) << seed;
    std::mt19937 random(seed);
    const Focus focus = FocusOn(graph, ChooseTrains(graph, 9, random), 1, random);
    Moves moves(graph, random);
    for (int move = 0; move < 40 && !focus.operations.empty(); ++move) {
      const Plan before = graph.ToPlan();
      if (!moves.Make(focus, 30)) {
        graph.Rollback();
        ASSERT_EQ(graph.ToPlan().starts, before.starts) << seed;
        continue;
      }
      graph.Commit();
      const Plan plan = graph.ToPlan();
      made += plan.starts != before.starts ? 1 : 0;
      ASSERT_TRUE(IsValid(problem, plan, &start)) << seed << ", move " << move;
      ASSERT_EQ(graph.cost(), SolutionOf(problem, plan).cost) << seed;
      QueueGraph afresh(layout);
      ASSERT_TRUE(afresh.Load(plan)) << seed;
      ASSERT_EQ(afresh.ToPlan().starts, plan.starts) << seed << ", move " << move;
    }
  }
  EXPECT_GT(made, 1000);
}

}  // namespace
}  // namespace meetpass::engine
