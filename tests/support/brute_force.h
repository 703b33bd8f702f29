#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "solver/rail/schedule.h"
#include "tests/support/orders.h"
#include "tests/support/plain_rules.h"

namespace meetpass::test {

// What rule 8 minimises: the objective, then total delay.
using Score = std::pair<std::int64_t, rail::Seconds>;
Score ScoreOf(const Day& day, const Runs& runs);

// The soonest that each train could run after this past, were it undisturbed and alone.
Runs FloorOf(const Day& day, const Past& past);

struct Optimum {
  Runs runs;
  // The setting, doubled until it can be met.
  std::optional<rail::Seconds> max_delay;
};

// Tries every track for every movement and every order on every track. Twenty movements or so are
// within its reach.
Optimum BruteForce(const Day& day, const Past& past);

}  // namespace meetpass::test
