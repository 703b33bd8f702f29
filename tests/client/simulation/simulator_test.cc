// The simulator and the audit themselves, on advice that is written out here.

#include <gmock/gmock.h>

#include <algorithm>

#include "client/simulation/incidents.h"
#include "client/simulation/railway.h"
#include "client/simulation/simulation.h"
#include "tests/client/simulation/audit.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/support/cases.h"

namespace meetpass::test {
namespace {

using rail::kMinute;
using simulation::Railway;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;

const simulation::Scenario kCalm{.rates = {0, 0, 0, 0, 0, 0}};

// Trains 1 and 2 share the single track `ab`, and 1 is timetabled over it first.
class SingleTrack : public testing::Test {
 protected:
  static constexpr const char* kOne = "8:00 A/1 1 ab 10 B/1 1";
  static constexpr const char* kTwo = "8:10 B/2 4 ab 10 A/2 1";
  static constexpr const char* kOneAfterTwo = "8:00 A/1 27 ab 10 B/1 1";

  rail::Schedule Advice(std::string_view one, std::string_view two) const {
    return {.trains = {std::make_shared<rail::ScheduledTrain>(MakeRun(*line_, one)),
                       std::make_shared<rail::ScheduledTrain>(MakeRun(*line_, two))},
            .timetable = line_};
  }
  void RunUntil(std::string_view time) {
    for (auto move = railway_.NextMove(clock_); move && move->time <= At(time);
         move = railway_.NextMove(clock_)) {
      clock_ = move->time;
      railway_.Make(*move);
    }
  }
  void ExpectRuns(std::string_view one, std::string_view two) {
    RunUntil("23:00");
    EXPECT_THAT(railway_.runs(), ElementsAre(MakeRun(*line_, one), MakeRun(*line_, two)));
  }

  std::shared_ptr<const rail::Timetable> line_ =
      MakeTimetable({.segments = "A:2 ab B:2",
                     .trains = {"1 8:00 A/1 1 ab 10 B/1 1", "2 8:10 B/2 4 ab 10 A/2 1"}});
  Railway railway_{line_, kCalm};
  rail::Seconds clock_ = 0;
};

TEST_F(SingleTrack, TrainsKeepTheAdvisedTimesAndTracks) {
  ASSERT_TRUE(railway_.Adopt(Advice("8:02 A/2 25 ab 10 B/2 1", "8:10 B/1 4 ab 10 A/1 1")));
  ExpectRuns("8:02 A/2 25 ab 10 B/2 1", "8:10 B/1 4 ab 10 A/1 1");
}

TEST_F(SingleTrack, AHeldTrainKeepsItsTurnAndTheNextKeepsTheSafetyTime) {
  ASSERT_TRUE(railway_.Adopt(Advice(kOne, kTwo)));
  railway_.Apply({.kind = rail::Hold{{0, 0}, At("8:20")}});
  ExpectRuns("8:00 A/1 20 ab 10 B/1 1", "8:10 B/2 23 ab 10 A/2 1");
}

TEST_F(SingleTrack, NoTrainEntersATrackThatItCannotClearBeforeItCloses) {
  ASSERT_TRUE(railway_.Adopt(Advice(kOne, kTwo)));
  railway_.Apply({.kind = rail::Closure{.segment = 1, .from = At("8:20"), .until = At("8:40")}});
  ExpectRuns(kOne, "8:10 B/2 30 ab 10 A/2 1");
}

TEST_F(SingleTrack, ASpeedRestrictionSlowsOnlyTheTrainsThatMeetIt) {
  ASSERT_TRUE(railway_.Adopt(Advice(kOne, kTwo)));
  railway_.Apply({.kind = rail::SpeedRestriction{1, At("8:05"), At("8:16"), 2 * kMinute}});
  ExpectRuns("8:00 A/1 1 ab 12 B/1 1", "8:10 B/2 6 ab 10 A/2 1");
}

TEST_F(SingleTrack, ACancelledTrainGivesUpItsTurnAtOnce) {
  ASSERT_TRUE(railway_.Adopt(Advice(kOne, kTwo)));
  railway_.Apply({.kind = rail::Cancellation{0, 1}});
  ExpectRuns("8:00 A/1 1", kTwo);
}

TEST_F(SingleTrack, AdviceThatMisplacesATrainIsNotFollowed) {
  ASSERT_TRUE(railway_.Adopt(Advice(kOne, kTwo)));
  RunUntil("8:05");
  EXPECT_FALSE(railway_.Adopt(Advice(kOneAfterTwo, kTwo)));
  RunUntil("8:10");
  EXPECT_FALSE(railway_.Adopt(Advice(kOne, "8:10 B/1 4 ab 10 A/2 1")));
  ExpectRuns(kOne, kTwo);
}

TEST_F(SingleTrack, AdviceThatLeadsIntoADeadlockIsFollowedIntoIt) {
  class Stubborn : public simulation::Adviser {
   public:
    explicit Stubborn(const rail::Schedule& advice)
        : advice_(std::make_shared<rail::Schedule>(advice)) {}
    simulation::Receipt Report(const rail::Event& /*event*/) override { return {}; }
    std::shared_ptr<const rail::Schedule> Advise() override { return advice_; }

   private:
    std::shared_ptr<const rail::Schedule> advice_;
  } adviser(Advice("8:00 A/1 1 ab 10 B/2 1", kTwo));
  simulation::Simulation day(line_, kCalm, adviser);
  day.Run();
  EXPECT_THAT(day.Deadlocked(), ElementsAre(0, 1));
  EXPECT_THAT(Audit(*line_).Mishap(day.railway().runs()), Optional(HasSubstr("rule 1")));
}

TEST_F(SingleTrack, AChangeOfOrderCountsOnceAndAChangeOfTimeNotAtAll) {
  using simulation::CountOrderChanges;
  EXPECT_EQ(CountOrderChanges(Advice(kOne, kTwo), Advice(kOneAfterTwo, kTwo), At("8:01")), 0);
  EXPECT_EQ(CountOrderChanges(Advice(kOne, kTwo), Advice(kOneAfterTwo, kTwo), At("8:02")), 1);
  EXPECT_EQ(CountOrderChanges(Advice(kOne, kTwo), Advice(kOneAfterTwo, kTwo)), 1);
  EXPECT_EQ(CountOrderChanges(Advice(kOne, kTwo), Advice(kOneAfterTwo, "8:11 B/2 3 ab 10 A/2 1")),
            1);
  EXPECT_EQ(CountOrderChanges(Advice(kOne, kTwo), Advice(kOne, "8:30 B/2 4 ab 10 A/2 1")), 0);
}

TEST_F(SingleTrack, TheAuditFindsEachKindOfFault) {
  const auto fault = [&](decltype(rail::Event::kind) kind, const rail::Schedule& schedule) {
    Audit audit(*line_);
    audit.Hear({.time = At("8:00"), .kind = std::move(kind), .id = "e"});
    return audit.BrokenRule(schedule).value_or(audit.ChangedFact(schedule).value_or("none"));
  };
  const rail::Schedule sound = Advice(kOne, kTwo);
  const rail::Position on_time{{0, 0}, false, 0};
  EXPECT_EQ(fault(on_time, sound), "none");
  EXPECT_THAT(fault(rail::Cancellation{1, 2}, sound), HasSubstr("rule 1:"));
  EXPECT_THAT(fault(on_time, Advice(kOne, "8:09 B/2 5 ab 10 A/2 1")), HasSubstr("rule 2:"));
  EXPECT_THAT(fault(rail::Disturbance{0, 1, 1}, sound), HasSubstr("rule 3:"));
  EXPECT_THAT(fault(on_time, Advice(kOne, "8:10 B 4 ab 10 A/2 1")), HasSubstr("rule 4:"));
  EXPECT_THAT(fault(on_time, Advice("8:00 A/1 2 ab 10 B/1 1", kTwo)), HasSubstr("rule 5:"));
  EXPECT_THAT(fault(rail::Position{{0, 0}, false, 1}, sound), HasSubstr("rule 9:"));
  EXPECT_THAT(fault(on_time, Advice("8:01 A/1 26 ab 10 B/1 1", kTwo)), HasSubstr("rule 9:"));
  EXPECT_THAT(fault(rail::Closure{1, 0, At("8:23"), At("9:00")}, sound), HasSubstr("rule 10:"));
  EXPECT_THAT(fault(rail::SpeedRestriction{1, 0, At("9:00"), 1}, sound), HasSubstr("rule 11:"));
  EXPECT_THAT(fault(rail::OrderPin{{1, 1}, {0, 1}}, sound), HasSubstr("rule 14:"));
}

// The two sums were taken from this code. They change only if every seed's day does.
TEST(Chance, GivesTheSameDayOnEveryPlatform) {
  const auto line = PapersLine().timetable;
  const simulation::Scenario scenario{.seed = 7};
  rail::Seconds delays = 0;
  for (rail::TrainIndex train = 0; train < std::ssize(line->trains); ++train) {
    for (int move = 0; move <= std::ssize(line->trains[train].movements); ++move) {
      delays += simulation::FortuneOf(scenario, *line, train, move).delay;
    }
  }
  rail::Seconds times = 0;
  for (const rail::Event& event : simulation::DrawIncidents(scenario, *line)) times += *event.time;
  EXPECT_EQ(delays, 9666);
  EXPECT_EQ(times, 745399);
  EXPECT_NE(simulation::DrawIncidents({.seed = 8}, *line),
            simulation::DrawIncidents(scenario, *line));
}

TEST(Chance, DelaysATrainAlikeWhateverTheAdvice) {
  const auto line = MakeTimetable({.segments = "A:2 ab B:2", .trains = {"1 8:00 A 1 ab 10 B 1"}});
  const auto time_on_the_line = [&](std::string_view advice) {
    Railway railway(line, {.rates = {.delays = 400, .irregular = 0}});
    EXPECT_TRUE(railway.Adopt(
        {.trains = {std::make_shared<rail::ScheduledTrain>(MakeRun(*line, advice))}}));
    while (const auto move = railway.NextMove(0)) railway.Make(*move);
    return railway.runs()[0].times.at(2) - railway.runs()[0].times.at(1);
  };
  EXPECT_GT(time_on_the_line("8:00 A/1 1 ab 10 B/1 1"), 10 * kMinute);
  EXPECT_EQ(time_on_the_line("8:00 A/1 1 ab 10 B/1 1"),
            time_on_the_line("9:00 A/2 60 ab 10 B/2 1"));
}

TEST(Wire, KeepsLateReportsInOrderAndLetsOthersOvertakeAReorderedOne) {
  const auto arrivals = [](const simulation::Rates& rates) {
    simulation::Wire wire(rates);
    simulation::Dice dice(1, simulation::Dice::Use::kWire, {});
    for (rail::Seconds time = 0; time < 20; ++time) wire.Send({.time = time}, time, dice);
    std::vector<rail::Seconds> times;
    while (const auto event = wire.Receive(rail::kHour)) times.push_back(*event->time);
    return times;
  };
  const auto late = arrivals({.duplicates = 0, .late = 50, .reordered = 0});
  const auto reordered = arrivals({.duplicates = 0, .late = 0, .reordered = 50});
  EXPECT_EQ(late.size(), 20);
  EXPECT_TRUE(std::ranges::is_sorted(late));
  EXPECT_NE(reordered, late);
  EXPECT_TRUE(std::ranges::is_permutation(reordered, late));
  EXPECT_EQ(arrivals({.duplicates = 100}).size(), 40);
}

}  // namespace
}  // namespace meetpass::test
