// Random days with every kind of event, against brute force.

#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "tests/solver/support/brute_force.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/random_day.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {
namespace {

constexpr LineSize kSize = {.most_trains = 3, .most_segments = 5};
constexpr int kSolvedSteps = 8;

// No train is stranded, and few enough movements are to come.
bool SuitsBruteForce(const Standing& standing, const Runs& runs) {
  const auto is_to_come = [&](Visit visit) {
    return !standing.HasHappened(runs, visit.train, visit.movement);
  };
  return std::ranges::none_of(runs, &rail::ScheduledTrain::stranded) &&
         std::ranges::count_if(VisitsOf(runs), is_to_come) <= 17;
}

// Brute force makes a move only after the one that it waits for, where the rules let the two be
// made at once. So it may miss runs that do that.
bool HasATie(const Terms& terms, const Runs& runs) {
  return std::ranges::any_of(
      terms.waits, [&](const Wait& wait) { return wait.first.In(runs) == wait.second.In(runs); });
}

// Given the past that the schedule shows, and the pins, connections and deadlines that it keeps.
// Counts the schedules that brute force could judge.
testing::AssertionResult IsProvenBest(const RandomDay& live, const rail::Schedule& schedule,
                                      int& compared) {
  Day day = live.day();
  const Runs runs = RunsOf(schedule);
  if (auto valid = live.IsValid(schedule); !valid) return valid;
  if (!schedule.summary.proved_by) return live.Fault(schedule) << "is not proven";
  if (!SuitsBruteForce(Standing(day), runs)) return testing::AssertionSuccess();
  // A limit that had to be doubled stays until the next solve.
  if (schedule.summary.reused) day.settings.max_delay = schedule.summary.max_delay;
  const Terms terms = TermsKeptBy(day, runs);
  if (!CanBeMet(day, terms)) {
    if (HasATie(terms, runs)) return testing::AssertionSuccess();
    return live.Fault(schedule) << "brute force finds nothing like it";
  }
  const Optimum best = BruteForce(day, terms);
  ++compared;
  const std::pair found(schedule.summary.max_delay, ScoreOf(day, runs));
  const std::pair wanted(best.max_delay, ScoreOf(day, best.runs));
  if (found == wanted || (found < wanted && HasATie(terms, runs))) {
    return testing::AssertionSuccess();
  }
  using testing::PrintToString;
  return live.Fault(schedule) << "with max_delay and score " << PrintToString(found)
                              << "; brute force has " << PrintToString(wanted) << ":\n"
                              << Transcribe(*schedule.timetable, best.runs);
}

class LiveOptimality : public LiveMethod {
 protected:
  static void CompareWithBruteForce(const std::vector<int>& seeds, bool reports) {
    int compared = 0;
    for (const int seed : seeds) {
      RandomDay live(seed,
                     {.method = GetParam(), .size = kSize, .reports = reports, .steadying = false});
      for (int step = 0; step < kSolvedSteps; ++step, live.Proceed()) {
        ASSERT_TRUE(IsProvenBest(live, live.Solve(), compared));
        if (live.line().OneIn(8)) live.Restart();
      }
    }
    EXPECT_GT(compared, std::ssize(seeds) * kSolvedSteps / 2) << "most schedules went unjudged";
  }
};

TEST_P(LiveOptimality, IsProvenThroughADayWithoutReports) {
  CompareWithBruteForce(Seeds(400), false);
}

TEST_P(LiveOptimality, IsProvenWhateverIsReported) { CompareWithBruteForce(Seeds(400), true); }

TEST_P(LiveOptimality, HoldsMaxDelayToTrainsThatPassJustAfterOneReportedThisSecond) {
  CompareWithBruteForce({43098}, true);
}

// Brute force can judge, with no doubt whether a move just now has been made.
bool IsClearCut(const Standing& standing, const Runs& runs) {
  return SuitsBruteForce(standing, runs) &&
         FactsShownBy(standing, runs).past.made == PastIn(standing, runs).made;
}

// Whether the pin names only movements that are run, of which one has yet to end.
bool IsLive(const Standing& standing, const Runs& runs, const rail::Event& pin) {
  const std::vector<Visit> visits = PinnedBy(pin);
  const auto is_run = [&](Visit visit) {
    return visit.movement < std::ssize(runs[visit.train].tracks);
  };
  const auto is_to_end = [&](Visit visit) {
    return !standing.MayHaveHappened(runs, visit.train, visit.movement + 1);
  };
  return std::ranges::all_of(visits, is_run) && std::ranges::any_of(visits, is_to_end);
}

bool IsMetBy(const Terms& terms, const Runs& runs) {
  const auto is_seated = [&](const auto& pin) {
    return runs[pin.first.train].tracks[pin.first.movement] == pin.second;
  };
  return std::ranges::all_of(terms.tracks, is_seated) &&
         std::ranges::all_of(terms.waits, [&](const Wait& wait) { return wait.IsKeptBy(runs); });
}

// Whether the runs meet the pin by a move just now. That move is still to be made, so the pin binds
// it, though the rules would excuse a schedule that broke it.
bool IsMetJustNow(const Standing& standing, const Runs& runs, const rail::Event& pin) {
  const std::vector<Visit> visits = PinnedBy(pin);
  const auto is_run = [&](Visit visit) {
    return visit.movement < std::ssize(runs[visit.train].tracks);
  };
  const auto is_to_end = [&](Visit visit) {
    return !standing.HasHappened(runs, visit.train, visit.movement + 1);
  };
  Terms own;
  own.Pin(pin);
  return std::ranges::all_of(visits, is_run) && std::ranges::any_of(visits, is_to_end) &&
         IsMetBy(own, runs);
}

// The past that the schedule shows, and the pins that it has no alert for.
Terms PinsIn(const Standing& standing, const rail::Schedule& schedule) {
  const Runs runs = RunsOf(schedule);
  Terms terms = FactsShownBy(standing, runs);
  for (const rail::Event& event : standing.events) {
    const auto says_unmet = [&](const rail::Alert& alert) {
      return alert.kind == rail::Alert::Kind::kOverrideNotMet && alert.events.at(0) == event.id;
    };
    if ((IsLive(standing, runs, event) || IsMetJustNow(standing, runs, event)) &&
        std::ranges::none_of(schedule.alerts, says_unmet)) {
      terms.Pin(event);
    }
  }
  return terms;
}

TEST_P(LiveOptimality, RefusesAPinExactlyWhenNoScheduleMeetsItAndTheEarlierOnes) {
  int refused = 0;
  int passed = 0;
  for (const int seed : Seeds(400)) {
    RandomDay live(seed, {.method = GetParam(), .size = kSize, .reports = seed % 2 == 1});
    for (int step = 0; step < kSolvedSteps; ++step) {
      const rail::Schedule schedule = live.Solve();
      const Standing standing(live.day());
      const rail::Event pin = live.NextPin();
      const Runs runs = RunsOf(schedule);
      Terms terms = PinsIn(standing, schedule);
      // An earlier pin that cannot be met may yet have no alert, through a tie.
      if (IsClearCut(standing, runs) && IsLive(standing, runs, pin) &&
          CanBeMet(live.day(), terms)) {
        terms.Pin(pin);
        const bool can_be_met = CanBeMet(live.day(), terms);
        if (live.PassesVet(pin)) {
          ++passed;
          live.Apply(pin);
          const rail::Schedule next = live.Solve();
          ASSERT_TRUE(IsMetBy(terms, RunsOf(next))) << live.Fault(next).message();
          ASSERT_TRUE(can_be_met || HasATie(terms, RunsOf(next))) << live.Fault(next).message();
        } else {
          ++refused;
          ASSERT_FALSE(can_be_met) << live.Fault(schedule).message() << "refused "
                                   << Transcribe(*standing.timetable, pin);
        }
      }
      if (live.line().OneIn(2)) live.Proceed();
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_GT(passed, 0);
}

TEST_P(LiveOptimality, GivesUpOnlyAPinThatCannotBeMetWithThoseItKeeps) {
  int given_up = 0;
  std::vector<int> seeds = Seeds(400);
  seeds.push_back(40687);  // A meet just now keeps a train off the track that a newer pin asks for.
  for (const int seed : seeds) {
    RandomDay live(seed, {.method = GetParam(), .size = kSize, .reports = seed % 2 == 1});
    for (int step = 0; step < kSolvedSteps; ++step, live.Proceed()) {
      if (live.line().OneIn(2)) live.Apply(live.NextPin());
      const rail::Schedule schedule = live.Solve();
      const Standing standing(live.day());
      if (!IsClearCut(standing, RunsOf(schedule))) continue;
      for (const rail::Alert& alert : schedule.alerts) {
        if (alert.kind != rail::Alert::Kind::kOverrideNotMet) continue;
        const auto pin = std::ranges::find(standing.events, alert.events.at(0), &rail::Event::id);
        if (pin->as<rail::Hold>()) continue;
        ++given_up;
        Terms terms = PinsIn(standing, schedule);
        terms.Pin(*pin);
        ASSERT_FALSE(CanBeMet(live.day(), terms)) << live.Fault(schedule).message();
      }
    }
  }
  EXPECT_GT(given_up, 0);
}

INSTANTIATE_TEST_SUITE_P(Rescheduler, LiveOptimality, LiveMethod::All(), LiveMethod::Name);

}  // namespace
}  // namespace meetpass::test
