#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "solver/rail/schedule.h"
#include "tests/solver/support/day.h"
#include "tests/solver/support/orders.h"
#include "tests/solver/support/plain_rules.h"

namespace meetpass::test {

// What rule 8 minimises: the objective, then total delay, both weighted.
using Score = std::pair<std::int64_t, rail::Seconds>;
Score ScoreOf(const Day& day, const Runs& runs);

// The soonest that each train could run after this past, were it undisturbed and alone.
Runs FloorOf(const Day& day, const Past& past);

// What a schedule is to keep, of the things that facts can rule out.
struct Terms {
  Past past;
  std::vector<Wait> waits = {};  // For connections and pins.
  std::multimap<Visit, rail::TrackIndex> tracks = {};
  std::vector<std::pair<Move, rail::Seconds>> deadlines = {};  // To be off a track that closes.

  // Any other event is ignored. The pin's movements must be run.
  void Pin(const rail::Event& pin);
};

// The past that the runs show, and that a train cannot pass another on the track that both are on.
Terms FactsShownBy(const Standing& standing, const Runs& runs);
// Those, and the pins, connections and deadlines that the runs keep. No train may be stranded.
Terms TermsKeptBy(const Day& day, const Runs& runs);

struct Optimum {
  Runs runs;
  // The setting, doubled until it can be met.
  std::optional<rail::Seconds> max_delay;
};

// Tries every track for every movement and every order on every track. Twenty movements or so are
// within its reach. Throws std::invalid_argument if the terms cannot be met.
Optimum BruteForce(const Day& day, const Terms& terms);
bool CanBeMet(const Day& day, const Terms& terms);

}  // namespace meetpass::test
