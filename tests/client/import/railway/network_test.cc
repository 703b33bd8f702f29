#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/rail/input_error.h"
#include "tests/client/import/railway/drafts.h"

namespace meetpass::test {
namespace {

using importing::Conversion;
using importing::Convert;
using importing::Draft;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

Conversion Import(const std::vector<std::string>& trains) { return Convert(DraftOf(trains), {}); }

TEST(Network, SendsAnExpressPastTheStationsOfTheStoppingTrain) {
  const Conversion result = Import({"2 A 8:00, D 8:12", "4 A 9:00, B 9:04, C 9:12, D 9:16"});
  EXPECT_EQ(Diagram(result), "A:2 - B - C - D:2");
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:03, C 8:09, D 8:12");
  EXPECT_THAT(result.notes, IsEmpty());
}

TEST(Network, RunsEvenNumbersInTheEvenDirection) {
  const Conversion result = Import({"1 A 8:00, B 8:10", "2 B 9:00, A 9:10"});
  EXPECT_EQ(Diagram(result), "A:2 - B:2");
  EXPECT_EQ(result.timetable.trains[0].direction, rail::Direction::kOdd);
  EXPECT_EQ(result.timetable.trains[1].direction, rail::Direction::kEven);
}

TEST(Network, SharesOutTheTimeAroundBlankCallsByDistance) {
  Draft draft = DraftOf({"2 A 8:00, B, C 8:12"});
  Locate(draft, {{"A", {0, 0}}, {"B", {3, 0}}, {"C", {12, 0}}});
  const Conversion result = Convert(draft, {});
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:03, C 8:12");
  EXPECT_EQ(result.timetable.segments[1].length_meters, 3000);
}

TEST(Network, JoinsTheRunsOfSeveralTrainsAndSaysSo) {
  const Conversion result = Import({"2 A 8:00, C 8:09", "4 A 9:00, B 9:05", "6 B 10:00, C 10:05"});
  EXPECT_EQ(Diagram(result), "A:2 - B:2 - C:2");
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("between A and C are taken to pass B")));
}

TEST(Network, PutsStationsOnOneLineThoughNoTrainCallsAtBoth) {
  EXPECT_EQ(Diagram(Import({"2 A 8:00, B 8:04, D 8:12", "4 A 9:00, C 9:08, D 9:12"})),
            "A:2 - B - C - D:2");
}

TEST(Network, KeepsTwoWaysApartThatLieApart) {
  Draft draft = DraftOf({"2 A 8:00, B 8:06, D 8:12", "4 A 9:00, C 9:06, D 9:12"});
  Locate(draft, {{"A", {0, 0}}, {"B", {5, 4}}, {"C", {5, -4}}, {"D", {10, 0}}});
  EXPECT_EQ(Diagram(Convert(draft, {})), "A:2 - B - D:2 - C - A:2");
}

TEST(Network, FindsAJunctionAtWhichTheBranchTrainsDoNotCall) {
  Draft draft = DraftOf({"2 A 8:00, B 8:05, C 8:10", "4 A 9:00, E 9:10"});
  Locate(draft, {{"A", {0, 0}}, {"B", {5, 0}}, {"C", {8, -4}}, {"E", {10, 1}}});
  EXPECT_EQ(Diagram(Convert(draft, {})), "A:2 - B - C:2; B - E:2");
}

TEST(Network, LearnsTheOrderFromTheTrainsOfOtherDays) {
  Draft draft = DraftOf({"2 A 8:00, C 8:15", "4 A 9:00, B 9:05"});
  EXPECT_EQ(Diagram(Convert(draft, {})), "B:2 - A:2 - C:2");
  draft.other_patterns = {{0, 2, 1}};
  const Conversion result = Convert(draft, {});
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:05, C 8:15");
}

TEST(Network, TrustsDistancesOverAPaddedRunningTime) {
  Draft draft = DraftOf({"2 A 8:00, B 8:03, D 8:10", "4 A 9:00, C 9:04, D 9:17"});
  Locate(draft, {{"A", {0, 0}}, {"B", {1.5, 0}}, {"C", {3.5, 0}}, {"D", {11, 2}}});
  EXPECT_EQ(Diagram(Convert(draft, {})), "A:2 - B - C - D:2");
}

TEST(Network, PiecesTheOrderTogetherFromSeveralOtherTrains) {
  Draft draft = DraftOf({"2 A 8:00, B 8:11, E 8:27", "4 A 9:00, C 9:12, D 9:15, E 9:26"});
  Locate(draft, {{"A", {0, 0}}, {"B", {11, 0}}, {"C", {13, 0}}, {"D", {16, 0}}, {"E", {27, 0}}});
  draft.other_patterns = {{0, 1, 4, 2}, {0, 1, 3, 4, 2}};
  const Conversion result = Convert(draft, {});
  EXPECT_EQ(Diagram(result), "A:2 - B - C - D - E:2");
  EXPECT_THAT(result.notes, IsEmpty());
}

TEST(Network, KeepsARingWhole) {
  const Conversion result =
      Import({"2 A 8:00, B 8:05, C 8:10, D 8:15, A 8:20", "4 A 9:00, B 9:05, C 9:10, D 9:15"});
  EXPECT_EQ(Diagram(result), "A:2 - B - C - D:2 - A:2");
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:05, C 8:10, D 8:15, A 8:20");
}

TEST(Network, TurnsATrainThatReverses) {
  const Conversion result = Import({"2 A 8:00, J 8:05, T 8:10-8:15, J 8:20, B 8:25"});
  const rail::Train& train = result.timetable.trains[0];
  EXPECT_NE(train.DirectionIn(3), train.DirectionIn(5));
}

TEST(Network, HoldsLinesThatDoNotTouch) {
  EXPECT_EQ(Diagram(Import({"2 A 8:00, B 8:05", "4 C 8:00, D 8:05"})), "A:2 - B:2; C:2 - D:2");
}

TEST(Stretch, KeepsWhatRunsBetweenTwoStations) {
  const Draft draft = DraftOf({"2 Alder 8:00, Birch 8:05-8:06, Cedar 8:11, Elm 8:16, Fir 8:21",
                               "4 Alder 9:00, Fir 9:16", "6 Alder 10:00, Birch 10:05"});
  const Conversion result = Convert(draft, {.stretch = {{"birch", "El"}}});
  EXPECT_EQ(Diagram(result), "Birch:2 - Cedar - Elm:2");
  EXPECT_EQ(TimesOf(result, "2"), "Birch 8:05-8:06, Cedar 8:11, Elm 8:16");
  EXPECT_EQ(TimesOf(result, "4"), "Birch 9:04, Cedar 9:08, Elm 9:12");
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("2 of 3 trains")));
}

TEST(Stretch, RefusesEndsThatAreUnclear) {
  const Draft draft = DraftOf({"2 Alder 8:00, Elder 8:05", "4 Birch 8:00, Cedar 8:05"});
  const auto refuses = [&](const char* from, const char* to, const char* cause) {
    const importing::ConversionOptions options = {.stretch = {{from, to}}};
    EXPECT_THAT([&] { Convert(draft, options); },
                ThrowsMessage<rail::InputError>(HasSubstr(cause)));
  };
  refuses("lder", "Birch", R"x(any of "Alder (alder)", "Elder (elder)")x");
  refuses("Alder", "Brich", R"(did you mean "Birch")");
  refuses("Alder", "alder", "the same station");
  refuses("Alder", "Birch", "no line");
}

TEST(RollingStock, TurnsRoundWithinABlock) {
  const Conversion result =
      Import({"3 B 8:13, A 8:23 / x", "2 A 8:00, B 8:10 / x", "4 A 9:00, B 9:10 / x",
              "5 B 9:05, C 9:15 / x", "6 A 11:00, B 11:10 / y"});
  const auto& turnarounds = result.timetable.turnarounds;
  ASSERT_EQ(turnarounds.size(), 2);
  EXPECT_THAT(turnarounds[0], testing::FieldsAre(1, 0, 180));
  EXPECT_THAT(turnarounds[1], testing::FieldsAre(0, 2, 300));
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("4 and 5 share block x")));
}

TEST(RollingStock, StandsOnceWhereATrainChangesItsNumber) {
  const Conversion result = Import({"2 A 8:00, B 8:10-8:12 / x", "4 B 8:10-8:12, C 8:20 / x"});
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:10");
  EXPECT_EQ(TimesOf(result, "4"), "B 8:10-8:12, C 8:20");
  EXPECT_EQ(result.timetable.turnarounds.size(), 1);
}

TEST(RollingStock, RunsPortionsAsOneTrainAsFarAsTheyKeepTogether) {
  const Conversion result = Import(
      {"2 A 8:00, B 8:05, J 8:10-8:12, C 8:20, D 8:25", "12 A 8:00, B 8:05, J 8:10-8:14, E 8:20",
       "1 D 9:00, C 9:05, J 9:10-9:15, B 9:20, A 9:25", "11 E 9:05, J 9:12-9:15, B 9:20, A 9:25"});
  EXPECT_EQ(Diagram(result), "A:2 - B - J:2 - C - D:2; E:2 - J:2");
  EXPECT_EQ(TimesOf(result, "12"), "J 8:10-8:14, E 8:20");
  EXPECT_EQ(TimesOf(result, "11"), "E 9:05, J 9:12-9:15");
  const auto& connections = result.timetable.connections;
  ASSERT_EQ(connections.size(), 2);
  EXPECT_EQ(connections[0].from, (rail::Visit{0, 4}));
  EXPECT_EQ(connections[0].to, (rail::Visit{1, 0}));
  EXPECT_EQ(connections[1].from, (rail::Visit{3, 2}));
  EXPECT_EQ(connections[1].to, (rail::Visit{2, 4}));
  EXPECT_THAT(ConflictsOf(result), IsEmpty());
}

TEST(RollingStock, LeavesOutATrainThatIsListedTwiceAndSaysSo) {
  const Conversion result = Import({"2 A 8:00, B 8:05, C 8:10", "902 A 8:00, B 8:05, C 8:10"});
  EXPECT_EQ(Diagram(result), "A:2 - B - C:2");
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("Train 902 is left out")));
}

}  // namespace
}  // namespace meetpass::test
