// The parts of the solver that whole solves reach only by chance.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>

#include "solver/day/model/instance.h"
#include "solver/engine/annealing/annealer.h"
#include "solver/engine/core/colouring.h"
#include "solver/engine/core/timeline.h"
#include "solver/engine/milp/model.h"
#include "solver/engine/search/keep_orders.h"
#include "solver/engine/search/neighbourhoods.h"
#include "solver/engine/search/search.h"
#include "tests/solver/support/random_line.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::engine {
namespace {

std::unique_ptr<day::Instance> InstanceOf(const std::shared_ptr<const rail::Timetable>& timetable) {
  const rail::Situation situation(timetable);
  const rail::Settings settings;
  const day::Published nothing;
  const day::Evidence evidence{situation, settings, nothing};
  return std::make_unique<day::Instance>(evidence, day::ReconstructPast(evidence),
                                         std::span<const day::Demand>());
}

TEST(Timeline, PropagatesRefusesACycleAndUndoes) {
  const auto instance = InstanceOf(
      test::MakeTimetable({.segments = "a b", .trains = {"1 8:00 a 10 b 10", "2 8:00 b 10 a 10"}}));
  Timeline timeline(instance->formulation().problem(), instance->baseline().plan().starts);
  const Timeline::Mark start = timeline.mark();

  ASSERT_TRUE(timeline.Precede(2, 3, ToInstant(60), Cost::Infinite()));
  EXPECT_EQ(ToSeconds(timeline.start(5)), test::At("8:41"));
  EXPECT_EQ(timeline.cost(), Cost(2 * 21 * 60));
  EXPECT_FALSE(timeline.Precede(5, 0, 0, Cost::Infinite()));

  timeline.Undo(start);
  EXPECT_EQ(ToSeconds(timeline.start(5)), test::At("8:20"));
  EXPECT_FALSE(timeline.Precede(2, 3, ToInstant(60), Cost(2 * 21 * 60)));
}

TEST(Colouring, ShrinksToTheVerticesThatCannotBeColoured) {
  Colouring colouring;
  for (int vertex = 0; vertex < 4; ++vertex)
    colouring.AddVertex(vertex % 2 == 0 ? 0b01 : 0b11, kNoResource);
  colouring.AddVertex(0b10, kNoResource);
  for (const auto& [a, b] : {std::pair(0, 1), {1, 4}, {2, 3}}) colouring.AddEdge(a, b);
  ASSERT_EQ(colouring.Solve(), Colouring::Verdict::kImpossible);
  colouring.Shrink();
  for (int vertex = 0; vertex < 5; ++vertex)
    EXPECT_EQ(colouring.kept(vertex), vertex != 2 && vertex != 3) << vertex;
}

TEST(Search, ProvesTheSameOptimumWithNoMemoryToSpare) {
  for (const int seed : test::Seeds(100)) {
    const auto instance =
        InstanceOf(test::RandomLine(seed, {.most_trains = 6, .most_segments = 6}).timetable());
    const day::Instance::Relaxed relaxed(instance->baseline());
    const auto optimum = [&](size_t memory) {
      Incumbent incumbent(relaxed.root()->mark.cost);
      Search(instance->baseline().workspace(), *relaxed.root(), incumbent, memory)
          .Run(instance->baseline().finder(), [] { return true; });
      EXPECT_TRUE(incumbent.closed()) << seed;
      return incumbent.cost().tier(0);
    };
    EXPECT_EQ(optimum(0), optimum(Search::kDefaultMemory)) << seed;
  }
}

TEST(Neighbourhoods, LeadFromInsertionToTheOptimumOnMostSmallLines) {
  int poor = 0;
  int mended = 0;
  for (const int seed : test::Seeds(100)) {
    const auto instance =
        InstanceOf(test::RandomLine(seed, {.most_trains = 6, .most_segments = 6}).timetable());
    const Solution inserted = instance->Fallback();
    const day::Instance::Relaxed relaxed(instance->baseline());
    Incumbent exact(relaxed.root()->mark.cost);
    Search(instance->baseline().workspace(), *relaxed.root(), exact)
        .Run(instance->baseline().finder(), [] { return true; });
    if (inserted.cost == exact.cost()) continue;
    ++poor;
    Incumbent incumbent(relaxed.root()->mark.cost);
    incumbent.Offer(inserted, Author::kGreedy);
    Path path(instance->baseline().finder(), *relaxed.root());
    Neighbourhoods neighbourhoods(path, incumbent, seed);
    for (int i = 0; i < 50; ++i) neighbourhoods.SearchOne([] { return true; });
    ASSERT_GE(incumbent.cost(), exact.cost()) << seed;
    mended += incumbent.cost() == exact.cost() ? 1 : 0;
  }
  EXPECT_GT(mended, poor * 9 / 10);
}

TEST(Replay, GivesTheCostOfAnAnnealedPlan) {
  int improved = 0;
  for (const int seed : test::Seeds(100)) {
    const auto instance =
        InstanceOf(test::RandomLine(seed, {.most_trains = 6, .most_segments = 6}).timetable());
    const Problem& problem = instance->formulation().problem();
    const Plan& preferred = instance->baseline().plan();
    const Solution inserted = instance->Fallback();
    const Layout layout(problem, &preferred);
    QueueGraph graph(layout);
    ASSERT_TRUE(graph.Load(PlanAfter(problem, inserted, preferred))) << seed;
    Annealer annealer(graph, seed);
    for (int round = 0; round < 4; ++round) {
      annealer.Round(std::chrono::steady_clock::time_point::max(), [] { return true; });
    }
    improved += graph.cost() < inserted.cost ? 1 : 0;

    const day::Instance::Relaxed relaxed(instance->baseline());
    Path path(instance->baseline().finder(), *relaxed.root());
    const std::optional<Solution> replayed = Replay(path, graph.ToPlan());
    ASSERT_TRUE(replayed) << seed;
    EXPECT_EQ(replayed->cost, graph.cost()) << seed;
  }
  EXPECT_GT(improved, 30);
}

TEST(LpFile, HoldsTheObjectiveRowsBoundsAndIntegers) {
  milp::Model model;
  model.AddColumn(2, 9);
  model.AddBinary();
  model.AddRow(3, {{0, 1}, {1, -4}});
  model.columns[0].cost = 5;
  std::ostringstream out;
  milp::WriteLp(model, std::vector<std::string>{"x", "y"}, out);
  EXPECT_EQ(out.str(),
            "Minimize\n objective: + 5 x\nSubject To\n r0: + 1 x - 4 y >= 3\n"
            "Bounds\n 2 <= x <= 9\n 0 <= y <= 1\nGeneral\n y\nEnd\n");
}

}  // namespace
}  // namespace meetpass::engine
