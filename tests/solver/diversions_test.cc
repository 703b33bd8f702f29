#include <gmock/gmock.h>

#include <string>

#include "solver/what_if.h"
#include "tests/proto/refusal.h"
#include "tests/solver/support/story.h"

namespace meetpass::test {
namespace {

using rail::kMinute;
using rail::Objective;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Train 1 leaves A at 8:02 and enters C at 8:24. The way round by D takes 4 minutes longer, and to
// miss B costs 5. So a diversion comes to 5 + 4 * 4 = 21 minutes: for ab, B, bc and C.
TinyLine Ring() {
  return {.segments = "A:2 ab B:2 bc C:2 ad D:2 dc",
          .trains = {"1 8:00 A/1 2 ab 10 B/1 2 bc 10 C/1 1"},
          .diversions = {"1 A C 5 ad 13 D/1|1 0 dc 13"}};
}
constexpr const char* kAsTimetabled = "8:00 A/1 2 ab 10 B/1 2 bc 10 C/1 1";
constexpr const char* kDiverted = "8:00 A/1 2 ad 13 D/1 0 dc 13 C/1 1";

class Diversions : public Story {
 protected:
  rail::Event Works(std::string_view until, std::string_view heard = "7:30") const {
    return Named("works", Observed(heard, Close(line(), "bc", "8:00", until)));
  }
  std::string Vet(const rail::Event& event) {
    return Refusal([&] { rescheduler().Vet(event); });
  }
};

TEST_F(Diversions, AreTakenRoundAClosure) {
  Open(Ring());
  EXPECT_THAT(After({}), ElementsAre(kAsTimetabled));
  EXPECT_THAT(After({Works("9:00")}), ElementsAre(kDiverted));
  EXPECT_THAT(Instructions(),
              ElementsAre("Divert 1 at A at 08:02, via D to C, missing B, while bc is closed"));
  EXPECT_EQ(schedule().instructions[0].cause_event, "works");
  EXPECT_EQ(summary().figures, (rail::Figures{.total_delay = 21 * kMinute,
                                              .final_delay = 9 * kMinute,
                                              .delayed_trains = 1,
                                              .delayed_movements = 4,
                                              .diverted_trains = 1,
                                              .diversion_cost = 5 * kMinute}));
  EXPECT_EQ(summary().lower_bound, 21 * kMinute);
}

TEST_F(Diversions, AreNotTakenWhereWaitingCostsNoMore) {
  // To wait in B until 8:21 makes B, bc and C 7 minutes late: 21 as well.
  Open(Ring());
  EXPECT_THAT(After({Works("8:21")}), ElementsAre("8:00 A/1 2 ab 10 B/1 9 bc 10 C/1 1"));
  EXPECT_THAT(After({Revising("works", Named("longer", Works("8:21:01")))}),
              ElementsAre(kDiverted));
  // Now the tie goes the other way.
  EXPECT_THAT(After({Revising("works", Named("shorter", Works("8:21")))}), ElementsAre(kDiverted));
}

TEST_F(Diversions, HideNoDelayByHavingFewerMovements) {
  TinyLine direct = Ring();
  direct.diversions = {"1 A C 0 ad 22"};
  for (const Objective objective : {Objective::kTotalDelay, Objective::kFinalDelay,
                                    Objective::kDelayedTrains, Objective::kDelayedMovements}) {
    Open(direct, {.objective = objective});
    EXPECT_THAT(After({Delay(line(), "1", "A", 30 * kMinute)}),
                ElementsAre("8:00 A/1 32 ab 10 B/1 2 bc 10 C/1 1"));
  }
}

TEST_F(Diversions, CountAsDelayUnderEveryObjective) {
  // With a way round that is as quick, the cost alone stands against a wait of 2 minutes in B.
  TinyLine quick = Ring();
  quick.diversions = {"1 A C 5 ad 22"};
  for (const auto& [objective, value] : {std::pair(Objective::kTotalDelay, 5 * kMinute),
                                         {Objective::kFinalDelay, 2 * kMinute},
                                         {Objective::kDelayedTrains, 1},
                                         {Objective::kDelayedMovements, 3}}) {
    Open(quick, {.objective = objective});
    After({Works("8:16")});
    EXPECT_EQ(summary().objective_value, value);
    // Where the counts tie, 5 minutes of total delay beat 6.
    EXPECT_EQ(summary().figures.diverted_trains, objective == Objective::kFinalDelay ? 0 : 1);
  }
}

TEST_F(Diversions, EndWithTheClosureForATrainThatHasNotLeft) {
  Open(Ring());
  After({Works("9:00")});
  EXPECT_THAT(After({Observed("8:01", Withdraw("works"))}), ElementsAre(kAsTimetabled));
  EXPECT_THAT(Instructions(), IsEmpty());
}

TEST_F(Diversions, GoOnForATrainThatIsReportedToHaveLeft) {
  Open(Ring());
  After({Works("9:00")});
  EXPECT_THAT(
      After({test::Entered(line(), "1", "ad", "8:02"), Observed("8:03", Withdraw("works"))}),
      ElementsAre(kDiverted));
}

TEST_F(Diversions, AreUndoneForATrainThatIsOnlyPresumedToHaveLeft) {
  Open(Ring());
  After({Works("9:00")});
  EXPECT_THAT(After({Observed("8:03", Withdraw("works"))}), ElementsAre(kAsTimetabled));
}

TEST_F(Diversions, ComeTooLateForATrainPastTheFork) {
  Open(Ring());
  EXPECT_THAT(After({Works("9:00", "8:03")}), ElementsAre("8:00 A/1 2 ab 10 B/1 48 bc 10 C/1 1"));
  EXPECT_THAT(Vet(PinTrack(line(), "1", "D/1")),
              HasSubstr("1 cannot go by D, since 1 is presumed to have entered ab at 08:02"));
}

TEST_F(Diversions, AreOpenAgainToATrainThatTurnsOutNotToHaveLeft) {
  Open(Ring());
  After({Works("9:00", "8:03")});
  EXPECT_THAT(After({Stall(line(), "1", "A", "8:05")}),
              ElementsAre("8:00 A/1 5 ad 13 D/1 0 dc 13 C/1 1"));
}

TEST_F(Diversions, YieldToAReportOnTheTimetabledRoute) {
  Open(Ring());
  After({Works("9:00")});
  EXPECT_THAT(After({Entered(line(), "1", "ab", "8:03")}),
              ElementsAre("8:00 A/1 3 ab 10 B/1 47 bc 10 C/1 1"));
}

TEST_F(Diversions, AreAFactOnceATrainIsReportedOnOne) {
  Open(Ring());
  EXPECT_THAT(After({Named("seen", Entered(line(), "1", "D", "8:15"))}), ElementsAre(kDiverted));
  EXPECT_THAT(Vet(Entered(line(), "1", "bc", "8:20")),
              HasSubstr(R"(by event "seen", it entered D at 08:15:00, on another route)"));
  EXPECT_THAT(Vet(Entered(line(), "1", "C", "8:14")), HasSubstr("cannot have entered C"));
  After({Entered(line(), "1", "dc", "8:15")});
  EXPECT_TRUE(summary().reused);
}

TEST_F(Diversions, AreChosenBesideATrainReportedOnATrackThatNoneMayUse) {
  TinyLine line = Ring();
  line.segments = "A:2 ab B:2 bc C:2 ad D:2 dc E:64";
  line.trains.emplace_back("3 7:29 E/1|1 60");
  Open(line);
  EXPECT_THAT(After({Entered(this->line(), "3", "E/64", "7:29"), Works("9:00")}),
              ElementsAre(kDiverted, "7:29 E/64 60"));
}

TEST_F(Diversions, TakeOnlyTheDisturbancesOfTheirOwnRoute) {
  Open(Ring());
  EXPECT_THAT(After({Observed("7:30", Delay(line(), "1", "dc", kMinute))}),
              ElementsAre(kAsTimetabled));
  EXPECT_THAT(After({Delay(line(), "1", "ab", 30 * kMinute)}),
              ElementsAre("8:00 A/1 2 ad 13 D/1 0 dc 14 C/1 1"));
  EXPECT_THAT(Instructions(), ElementsAre(HasSubstr("missing B, to avoid its delay in ab")));
}

TEST_F(Diversions, AreOrderedOrForbiddenByAnOverride) {
  Open(Ring());
  EXPECT_THAT(After({Named("round", PinTrack(line(), "1", "D/1"))}), ElementsAre(kDiverted));
  EXPECT_THAT(Instructions(), ElementsAre(HasSubstr("missing B, as the dispatcher ordered")));
  EXPECT_THAT(Vet(Hold(line(), "1", "B", "8:20")),
              HasSubstr(R"(1 cannot go by B, since event "round" has it at D; lift that first)"));
  EXPECT_THAT(After({Withdraw("round"), Works("9:00"), Hold(line(), "1", "B", "8:20")}),
              ElementsAre("8:00 A/1 2 ab 10 B/1 48 bc 10 C/1 1"));
}

TEST_F(Diversions, RaiseAnAlertForAnOverrideThatAReportLeavesBehind) {
  Open(Ring());
  After({Named("call", Hold(line(), "1", "B", "8:20")), Entered(line(), "1", "ad", "8:02")});
  EXPECT_THAT(Alerts(),
              ElementsAre(R"(The override on 1 at B (event "call") can no longer be met: )"
                          "it is on another route"));
}

TEST_F(Diversions, LeadATrainToWhereItIsCutShortIfTheyStillCan) {
  Open(Ring());
  EXPECT_THAT(After({Works("9:00"), Named("cut", Cancel(line(), "1", "B"))}),
              ElementsAre("8:00 A/1 2 ab 10 B/1 2"));
  EXPECT_THAT(After({Revising("cut", Cancel(line(), "1", "D"))}),
              ElementsAre("8:00 A/1 2 ad 13 D/1 0"));
  EXPECT_THAT(After({Entered(line(), "1", "ab", "8:02")}),
              ElementsAre("8:00 A/1 2 ab 10 B/1 48 bc 10 C/1 1"));
}

TEST_F(Diversions, AreWeighedWithTheTrainThatTheStockForms) {
  // Alone, 1 would wait 6 minutes in B: 18 against 21. But that makes 2 late by 6 twice, not by 4.
  TinyLine line = Ring();
  line.trains.emplace_back("2 8:30 C/2 1 bc 10");
  line.turnarounds = {"1 2 5"};
  line.meeting = 0;
  Open(line);
  EXPECT_THAT(After({Works("8:20")}), ElementsAre(kDiverted, "8:34 C/2 1 bc 10"));
  EXPECT_EQ(schedule().instructions.back().cause_event, "works");
}

TEST_F(Diversions, DropAConnectionAtAStopThatIsMissed) {
  TinyLine line = Ring();
  line.segments = "A:2 ab B:2 bc C:2 ad D:2 dc be";
  line.trains.emplace_back("3 8:12 B/2 3 be 5");
  line.connections = {"1 3 B 2 10", "3 1 B 1 10"};
  Open(line);
  EXPECT_THAT(After({Works("9:00")}), ElementsAre(kDiverted, "8:12 B/2 3 be 5"));
  EXPECT_THAT(Alerts(), ElementsAre(HasSubstr("from 1 to 3 at B is dropped: 1 does not get there"),
                                    HasSubstr("from 3 to 1 at B is dropped: 1 is diverted")));
}

TEST_F(Diversions, ChangeInsideTheCommitmentWindowOnlyForAClosure) {
  Open(Ring(), {.commitment_window = 10 * kMinute});
  EXPECT_THAT(After({Works("9:00", "7:55")}), ElementsAre(kDiverted));
  EXPECT_THAT(Alerts(), ElementsAre("Advice inside the commitment window had to change for 1"));
  EXPECT_THAT(After({Observed("7:56", Withdraw("works"))}), ElementsAre(kDiverted));
}

TEST_F(Diversions, MustSaveTheMinimumGain) {
  // To wait until 8:24 costs 30 minutes.
  Open(Ring(), {.minimum_gain = 10 * kMinute});
  EXPECT_THAT(After({Works("8:24")}, /*proven=*/false),
              ElementsAre("8:00 A/1 2 ab 10 B/1 12 bc 10 C/1 1"));
  EXPECT_EQ(summary().lower_bound, 21 * kMinute);
  EXPECT_THAT(summary().warnings, Contains(HasSubstr("the published routes stay")));
}

TEST_F(Diversions, BringATrainBackWithinTheMaxDelay) {
  Open(Ring(), {.max_delay = 5 * kMinute});
  EXPECT_THAT(After({Works("9:00")}), ElementsAre(kDiverted));
  EXPECT_EQ(summary().max_delay, 5 * kMinute);
  EXPECT_THAT(summary().warnings, IsEmpty());
}

TEST_F(Diversions, AreLeftAloneByTheReferenceMethodWhichThenClaimsNoProof) {
  Open(Ring(), {.method = rail::Method::kReference});
  EXPECT_THAT(After({Works("9:00")}, /*proven=*/false),
              ElementsAre("8:00 A/1 2 ab 10 B/1 48 bc 10 C/1 1"));
  EXPECT_EQ(summary().lower_bound, 21 * kMinute);
}

TEST_F(Diversions, AreUndoneInAWhatIf) {
  Open(Ring());
  After({Works("9:00")});
  const WhatIfAnswer answer = WhatIf({.timetable = MakeTimetable(Ring()),
                                      .events = {Works("9:00")},
                                      .published = schedule(),
                                      .covered = 1},
                                     {.events = {Withdraw("works")}});
  EXPECT_EQ(Transcribe(*answer.schedule.timetable, 0, *answer.schedule.trains[0]), kAsTimetabled);
}

}  // namespace
}  // namespace meetpass::test
