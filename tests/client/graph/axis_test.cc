#include "client/graph/axis.h"

#include <gmock/gmock.h>

#include <set>
#include <utility>

#include "client/cli/files/input_files.h"
#include "solver/rail/routes.h"
#include "tests/solver/support/random_network.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::graph {
namespace {

using test::MakeTimetable;
using testing::ElementsAre;
using testing::FieldsAre;

// "A – B: A ab B" for each.
std::vector<std::string> Routes(const rail::Timetable& timetable) {
  std::vector<std::string> routes;
  for (const Axis& axis : FindAxes(timetable)) {
    std::string& route = routes.emplace_back(axis.name + ":");
    for (const Stretch& stretch : axis.stretches)
      route += " " + timetable.segments[stretch.segment].id;
  }
  return routes;
}

std::vector<std::string> Routes(const test::TinyLine& line) { return Routes(*MakeTimetable(line)); }

std::vector<double> Ends(const rail::Timetable& timetable) {
  std::vector<double> ends;
  const std::vector<Axis> axes = FindAxes(timetable);
  for (const Stretch& stretch : axes.front().stretches) ends.push_back(stretch.to);
  return ends;
}

rail::Timetable Example(const std::string& name) {
  return *client::ReadTimetableFile(MEETPASS_SOURCE_DIR "/examples/" + name).timetable;
}

TEST(Axes, APlainLineHasOneThoughNoTrainRunsAllOfIt) {
  EXPECT_THAT(Routes({.segments = "A ab B bc C cd D",
                      .trains = {"2 8:00 B 1 ab 5 A 1", "1 8:00 B 1 bc 5 C 1"}}),
              ElementsAre("A – D: A ab B bc C cd D"));
}

TEST(Axes, ABranchTakesInTheLineThatItsTrainsShareAndTheBusiestComesFirst) {
  EXPECT_THAT(
      Routes({.segments = "A aj J jb B j1 j2 C",
              .trains = {"1 8:00 A 1 aj 5 J 1 jb 5 B 1", "3 9:00 A 1 aj 5 J 1 j1 2 j2 2 C 1",
                         "2 10:00 C 1 j2 2 j1 2 J 1"}}),
      ElementsAre("A – C: A aj J j1 j2 C", "A – B: A aj J jb B"));
}

TEST(Axes, AShuttlesBranchAndASeparateLineStandAlone) {
  EXPECT_THAT(
      Routes({.segments = "A aj J jb B jc C X xy Y",
              .trains = {"1 8:00 A 1 aj 5 J 1 jb 5 B 1", "3 9:00 J 1 jc 4 C 1 ~jc 4 ~J 1",
                         "5 8:00 X 1 xy 5 Y 1"}}),
      testing::UnorderedElementsAre("A – B: A aj J jb B", "J – C: J jc C", "X – Y: X xy Y"));
}

TEST(Axes, TrainsThatGoRoundARingAreCutAtStations) {
  EXPECT_THAT(Routes({.segments = "A ab B bc C ca",
                      .trains = {"1 8:00 A 1 ab 5 B 1 bc 5 C 1 ca 5 A 1 ab 5 B 1"}}),
              ElementsAre("A – C: A ab B bc C", "B – C: B ab A ca C"));
}

TEST(Axes, ADiversionThatNoTrainIsTimetabledOnIsARoute) {
  EXPECT_THAT(Routes({.segments = "A fast B slow",
                      .trains = {"1 8:00 A 1 fast 5 B 1"},
                      .diversions = {"1 A B 0 slow 9"}}),
              ElementsAre("A – B via fast: A fast B", "A – B via slow: A slow B"));
}

TEST(Axes, OfTheExamplesAreNamedByTheirEnds) {
  EXPECT_THAT(Routes(Example("otter-ring.json")),
              ElementsAre("Alder – Corve via Bramley: ald ald-bra bra viaduct north cor",
                          "Alder – Corve via Dunnock: ald ald-dun dun dun-cor south cor"));
  // This line begins and ends in connections.
  EXPECT_THAT(Routes(Example("fse-line-1.json")),
              ElementsAre(testing::StartsWith("Mungivacca – Putignano: b1 b2 ")));
}

TEST(Axes, GoByLengthsAndElseByRunningTimesAtTheSameSpeed) {
  rail::Timetable timetable =
      *MakeTimetable({.segments = "A ab B b1 b2 C",
                      .trains = {"1 8:00 A 1 ab 10 B 1 b1 2 b2 3 C 1", "3 9:00 B 1 b1 2 b2 3 C 1",
                                 "5 10:00 B 1 b1 30 b2 3 C 1"}});
  timetable.segments[1].length_meters = 6000;  // 600 m a minute.
  EXPECT_THAT(Ends(timetable), ElementsAre(0, 6000, 6000, 7200, 9000, 9000));
  EXPECT_FALSE(FindAxes(timetable).front().measured);

  timetable.segments[2].length_meters = 400;
  timetable.segments[3].length_meters = timetable.segments[4].length_meters = 1000;
  EXPECT_THAT(Ends(timetable), ElementsAre(0, 6200, 6200, 7400, 8400, 8400));
  EXPECT_TRUE(FindAxes(timetable).front().measured);
}

TEST(Axes, KnowWhichDirectionRunsDown) {
  const auto timetable = MakeTimetable({.segments = "A ab", .trains = {"1 8:00 ab 5 A 1"}});
  EXPECT_THAT(FindAxes(*timetable).front().stretches.back(),
              FieldsAre(1, 0, 6000, rail::Direction::kEven));
}

TEST(Axes, CoverEveryStepOfRandomNetworks) {
  for (const auto seed : test::Seeds(200)) {
    SCOPED_TRACE(seed);
    test::RandomLine line(seed);
    const auto timetable = test::RandomNetwork(line, /*junctions=*/true, /*diversions=*/true);
    std::set<std::pair<int, int>> steps;
    std::set<int> covered;
    std::set<std::string> names;
    for (const Axis& axis : FindAxes(*timetable)) {
      EXPECT_TRUE(names.insert(axis.name).second);
      std::set<int> own;
      const Stretch* before = nullptr;
      for (const Stretch& stretch : axis.stretches) {
        EXPECT_TRUE(own.insert(stretch.segment).second);
        if (before != nullptr) {
          steps.insert(std::minmax(before->segment, stretch.segment));
          EXPECT_LE(before->to, stretch.from);
          EXPECT_LT(before->from, stretch.to);
        }
        before = &stretch;
      }
      covered.merge(own);
    }
    EXPECT_EQ(covered.size(), timetable->segments.size());
    for (const rail::Train& train : timetable->trains) {
      for (rail::Route route = 0; route <= std::ssize(train.diversions); ++route) {
        const auto movements = rail::OnRoute(train, route).movements;
        for (size_t i = 1; i < movements.size(); ++i)
          EXPECT_TRUE(steps.contains(std::minmax(movements[i - 1].segment, movements[i].segment)));
      }
    }
  }
}

}  // namespace
}  // namespace meetpass::graph
