#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rescheduler.h"

namespace meetpass {

inline constexpr int kMaxAlternatives = 5;

struct WhatIfQuestion {
  std::vector<rail::Event> events;  // On top of the day's.
  rail::Settings settings;          // Its time limit is for the whole answer.
  int alternatives = 0;
  int threads = 0;       // As in SolveOptions.
  std::stop_token stop;  // Once a stop is requested, the answer comes soon and is of no use.
};

struct Alternative {
  std::vector<rail::Event> overrides;  // After the question's events, these bring it about.
  rail::Schedule schedule;
};

struct WhatIfAnswer {
  rail::Schedule schedule;
  // The best first. Each differs from `schedule`, and from the others, in who goes first somewhere,
  // or in a route. There are fewer than were asked for if the schedule holds few trains, or time
  // runs out.
  std::vector<Alternative> alternatives;
};

// What would be published. Throws rail::InputError for more than kMaxAlternatives, and for an event
// that Rescheduler::Vet refuses.
WhatIfAnswer WhatIf(const Standpoint& standpoint, const WhatIfQuestion& question);

}  // namespace meetpass
