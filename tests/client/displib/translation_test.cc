#include <gmock/gmock.h>

#include "client/displib/checker.h"
#include "client/displib/solving.h"
#include "tests/client/displib/problems.h"

namespace meetpass::test {
namespace {

using displib::Event;
using displib::Translation;
using engine::ToInstant;
using testing::ElementsAre;

TEST(DisplibTranslation, TariffsChargeWhatTheComponentsDo) {
  for (const int coeff : {0, 1, 3}) {
    for (const int increment : {0, 1, 3, 5}) {
      const displib::Problem source =
          ProblemOf({{{}}}, {{.threshold = 2, .coeff = coeff, .increment = increment},
                             {.threshold = 0, .coeff = increment, .increment = coeff}});
      const Translation translation(source);
      for (int start = 0; start < 5; ++start) {
        engine::Cost cost;
        for (const engine::Operation& operation : translation.problem().operations) {
          const engine::Tariff& tariff = translation.problem().tariffs[operation.tariff];
          EXPECT_GE(tariff.once, engine::Cost());
          cost += tariff.At(start - operation.due);
        }
        EXPECT_EQ(cost.tier(0), displib::CheckEvents(source, std::vector<Event>{{start, 0, 0}}));
      }
    }
  }
}

TEST(DisplibTranslation, AnEventIsTheStartOfItsOperationsFirstCopy) {
  const Translation translation(ProblemOf(
      {Through({0}, 10)}, {{.operation = 1, .coeff = 1}, {.operation = 1, .increment = 1}}));
  ASSERT_EQ(translation.problem().operations.size(), 4);
  EXPECT_THAT(translation.ToEvents({.starts = {0, ToInstant(3), ToInstant(5), ToInstant(15)}}),
              ElementsAre(Event{0, 0, 0}, Event{3, 0, 1}, Event{15, 0, 2}));
}

TEST(DisplibTranslation, TicksOrderASecondAndSkippedOperationsAreLeftOut) {
  displib::Problem source = ProblemOf({Through({0}, 0), Through({0}, 0)});
  source.trains[0][0].successors = {1, 2};
  const engine::Instant second = ToInstant(7);
  EXPECT_THAT(
      Translation(source).ToEvents(
          {.starts = {0, engine::kSkipped, second + 1, 0, second, second}}),
      ElementsAre(Event{0, 0, 0}, Event{0, 1, 0}, Event{7, 1, 1}, Event{7, 1, 2}, Event{7, 0, 2}));
}

TEST(DisplibTranslation, WhatIsNamedTwiceCountsOnce) {
  displib::Problem source = ProblemOf({Through({0}, 10)});
  source.trains[0][1].resources = {{0, 2}, {0, 9}, {0, 4}};
  source.trains[0][1].successors = {2, 2};
  const Translation translation(source);
  EXPECT_THAT(translation.problem().successors, ElementsAre(1, 2));
  EXPECT_THAT(translation.problem().needs,
              ElementsAre(testing::Field(&engine::Need::release_same_way, 9)));
}

TEST(DisplibTranslation, NoTrainCanOutwaitAnExitThatKeepsItsResource) {
  displib::Problem source = ProblemOf({Through({0}, 10), Through({0}, 10)});
  source.trains[0].back().resources = {{0, 0}};
  const engine::Problem problem = Translation(source).problem();
  const engine::Operation& release = problem.operations[problem.trains[0].end - 1];
  EXPECT_EQ(release.needs.size(), 0);
  EXPECT_LT(problem.operations[problem.trains[1].end - 1].latest, release.earliest);
}

}  // namespace
}  // namespace meetpass::test
