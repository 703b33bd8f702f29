#include "client/displib/checker.h"

#include <gmock/gmock.h>

#include "tests/client/displib/brute_force.h"
#include "tests/client/displib/problems.h"
#include "tests/client/displib/random_problem.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {
namespace {

using displib::Event;
using displib::Problem;
using testing::EndsWith;

// The cost, or the fault.
std::string Verdict(const Problem& problem, const std::vector<Event>& events) {
  try {
    return std::to_string(displib::CheckEvents(problem, events));
  } catch (const displib::InvalidSolution& fault) {
    return fault.what();
  }
}

// Train 0 is on r0 from 0 to 10, and train 1 from `time`.
std::vector<Event> SecondFollowsAt(int time) {
  return {{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {10, 0, 2}, {time, 1, 1}, {time + 10, 1, 2}};
}

TEST(DisplibChecker, OrderCountsAmongEqualTimes) {
  const Problem problem = ProblemOf({Through({0}, 10), Through({0}, 10)});
  std::vector<Event> events = SecondFollowsAt(10);
  EXPECT_EQ(Verdict(problem, events), "0");
  std::swap(events[3], events[4]);
  EXPECT_EQ(Verdict(problem, events),
            R"(event 3 (train 1, operation 1, time 10): train 0 still holds resource "r0")");
}

TEST(DisplibChecker, TrainsNeverSwapPlaces) {
  const Problem problem = ProblemOf({Through({0, 1}, 10), Through({1, 0}, 10)});
  for (const int first : {0, 1}) {
    const std::vector<Event> events = {{0, 0, 0},      {0, 1, 0},          {0, 0, 1},  {0, 1, 1},
                                       {10, first, 2}, {10, 1 - first, 2}, {20, 0, 3}, {20, 1, 3}};
    EXPECT_THAT(Verdict(problem, events), testing::HasSubstr("still holds"));
  }
}

TEST(DisplibChecker, TheReleaseTimeIsThatOfTheTrainThatLeaves) {
  const Problem problem = ProblemOf({Through({0}, 10, 5), Through({0}, 10, 99)});
  EXPECT_EQ(Verdict(problem, SecondFollowsAt(15)), "0");
  EXPECT_THAT(Verdict(problem, SecondFollowsAt(14)),
              EndsWith(R"(train 0 does not release resource "r0" until 15)"));
}

TEST(DisplibChecker, AReleaseTimeOutlastsALaterUseButDoesNotBindItsOwnTrain) {
  Problem problem = ProblemOf({Through({0, 0}, 1), Through({0}, 0)});
  problem.trains[0][1].resources[0].release_time = 20;
  const auto follow_at = [&](int time) {
    return Verdict(
        problem,
        {{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 2}, {2, 0, 3}, {time, 1, 1}, {time, 1, 2}});
  };
  EXPECT_EQ(follow_at(21), "0");
  EXPECT_THAT(follow_at(20), EndsWith("until 21"));
}

TEST(DisplibChecker, AnExitNeverFreesItsResources) {
  Problem problem = ProblemOf({Through({0}, 10), Through({0}, 10)});
  problem.trains[0].back().resources = {{0, 0}};
  EXPECT_THAT(Verdict(problem, SecondFollowsAt(1000)), EndsWith(R"(still holds resource "r0")"));
}

TEST(DisplibChecker, HoldsATrainToItsRouteBoundsAndDurations) {
  Problem problem = ProblemOf({Through({0}, 10)});
  problem.trains[0][1].start_lb = 5;
  problem.trains[0][1].start_ub = 7;
  const std::vector<std::pair<std::vector<Event>, const char*>> cases = {
      {{{0, 0, 0}, {4, 0, 1}, {20, 0, 2}}, "before its start_lb of 5"},
      {{{0, 0, 0}, {8, 0, 1}, {20, 0, 2}}, "after its start_ub of 7"},
      {{{0, 0, 0}, {5, 0, 1}, {14, 0, 2}}, "operation 1 has not lasted its min_duration of 10"},
      {{{6, 0, 0}, {5, 0, 1}, {20, 0, 2}}, "the time is already 6"},
      {{{0, 0, 0}, {20, 0, 2}}, "it is no successor of operation 0"},
      {{{5, 0, 1}, {20, 0, 2}}, "the train has not begun at its entry"},
      {{{0, 0, 0}, {5, 0, 1}}, "train 0 does not reach its exit"},
      {{}, "train 0 does not reach its exit"},
      {{{0, 1, 0}}, "the problem has no such operation"},
      {{{0, 0, 3}}, "the problem has no such operation"},
  };
  for (const auto& [events, fault] : cases) EXPECT_THAT(Verdict(problem, events), EndsWith(fault));
  EXPECT_EQ(Verdict(problem, {{0, 0, 0}, {5, 0, 1}, {15, 0, 2}}), "0");
  EXPECT_EQ(Verdict(problem, {{0, 0, 0}, {7, 0, 1}, {17, 0, 2}}), "0");
}

TEST(DisplibChecker, ChargesFromTheThresholdOnAndOnlyOnTheRoute) {
  Problem problem = ProblemOf({Through({0}, 0)},
                              {{.operation = 1, .increment = 1000},
                               {.operation = 2, .threshold = 10, .coeff = 2, .increment = 100}});
  problem.trains[0][0].successors = {1, 2};
  EXPECT_EQ(Verdict(problem, {{0, 0, 0}, {9, 0, 2}}), "0");
  EXPECT_EQ(Verdict(problem, {{0, 0, 0}, {10, 0, 2}}), "100");
  EXPECT_EQ(Verdict(problem, {{0, 0, 0}, {0, 0, 1}, {13, 0, 2}}), "1106");
}

// The brute force starts each event as early as those before it allow.
TEST(DisplibChecker, PassesTheBruteForceButNoEventOfItASecondSooner) {
  int solvable = 0;
  for (const int seed : Seeds(100)) {
    const Problem problem = RandomProblem(seed);
    const std::optional<displib::Solution> best = BestByBruteForce(problem);
    if (!best) continue;
    ++solvable;
    SCOPED_TRACE(ToJson(problem));
    EXPECT_EQ(Verdict(problem, best->events), std::to_string(best->objective_value));
    for (size_t index = 0; index < best->events.size(); ++index) {
      std::vector<Event> altered = best->events;
      --altered[index].time;
      EXPECT_THAT(Verdict(problem, altered),
                  testing::StartsWith("event " + std::to_string(index) + " "));
    }
  }
  EXPECT_GT(solvable, 0);
}

}  // namespace
}  // namespace meetpass::test
