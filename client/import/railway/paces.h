#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/courses.h"
#include "client/import/railway/habits.h"

// How quickly each movement can be run, and how it usually is.
namespace meetpass::importing {

// Operators plan 5 to 7 percent of a running time as slack.
inline constexpr int kAssumedSlackPercent = 6;
inline constexpr rail::Seconds kLeastDwell = rail::kMinute;

// How much of a stop a late train is assumed to save. `wait` is how far into the stop another train
// is timetabled to come in, if one is.
rail::Seconds AssumedDwellSlack(rail::Seconds dwell, rail::Seconds wait);

// What the user has stated. It outranks a history, which outranks what is assumed.
struct StatedPace {
  std::optional<int> slack_percent;
  std::optional<rail::Seconds> least_dwell;
};

struct Pace {
  rail::Seconds least = 0;
  std::optional<rail::Seconds> usual_delay;  // Only from a history.
  bool may_end_early = false;
};

struct Paces {
  // The runs from one call to the next, or the stops between.
  struct Count {
    std::int64_t all = 0;
    std::int64_t learned = 0;
  };

  std::vector<std::vector<Pace>> of_trips;  // By trip and step.
  Count runs;
  Count stops;
};

Paces SetPaces(const Draft& draft, const Courses& courses, const Habits& habits,
               const StatedPace& stated);

}  // namespace meetpass::importing
