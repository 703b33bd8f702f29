#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "tests/solver/support/day.h"
#include "tests/solver/support/orders.h"

// The rules once more, word for word and with no thought of speed, to hold the checker and the
// solver against.
namespace meetpass::test {

// Rule 6: what has happened by `now`. With no `now`, nothing has.
struct Past {
  Runs runs;
  std::vector<int> made;  // By train, how many of its moves in `runs`.
  std::optional<rail::Seconds> now;

  bool Fixes(Move move) const { return now && move.index < made[move.train]; }
  bool IsKeptBy(const Runs& others) const;
};

// What lies before `now` in the runs, or is known by report.
Past PastIn(const Standing& standing, const Runs& runs);
// On a plain day: the events pushed through the published schedule, once for each order that it may
// have meant.
std::vector<Past> Pasts(const Day& day);

// Rule 8.
rail::Figures Count(const Day& day, const Runs& runs);
// With each train at its weight.
rail::Figures Weigh(const Standing& standing, const rail::Settings& settings, const Runs& runs);
std::int64_t ValueOf(const rail::Figures& figures, rail::Objective objective);
// The least `max_delay` that the runs keep.
rail::Seconds WorstDelayToCome(const Standing& standing, const Runs& runs);

// The runs with no alerts, and a summary that is true of them and claims no proof.
rail::Schedule Summarise(const Day& day, const Runs& runs);

// The numbers of the rules that a schedule breaks. If a train breaks any that it can break alone,
// which are 1 to 4, 9 and 11, the others are not tried.
std::set<int> BrokenRules(const Day& day, const rail::Schedule& schedule);

}  // namespace meetpass::test
