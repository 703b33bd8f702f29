#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"
#include "tests/support/orders.h"

// The rules once more, word for word and with no thought of speed, to hold the checker and the
// solver against.
namespace meetpass::test {

// All that the next schedule has to answer to.
struct Day {
  std::shared_ptr<const rail::Timetable> timetable;
  std::vector<rail::Event> events = {};
  rail::Settings settings = {};
  std::optional<Runs> published = {};
};

// Rule 7.
std::optional<rail::Seconds> Now(const Day& day);

// Rule 6: what has happened by `now`. With no `now`, nothing has.
struct Past {
  Runs pushed;
  std::optional<rail::Seconds> now;

  bool Fixes(rail::TrainIndex train, int time) const {
    return now && pushed[train].times[time] < *now;
  }
  bool IsKeptBy(const Runs& runs) const;
};

// The events pushed through the published schedule, once for each order that it may have meant.
std::vector<Past> Pasts(const Day& day);

// Rule 8.
rail::Figures Count(const Day& day, const Runs& runs);
std::int64_t ValueOf(const rail::Figures& figures, rail::Objective objective);
// The least `max_delay` that the runs keep.
rail::Seconds WorstDelayToCome(const Day& day, const Runs& runs);

// The runs with a summary that is true of them and claims no proof.
rail::Schedule Summarise(const Day& day, const Runs& runs);

// The numbers of the rules broken by a schedule of the timetable's shape. If any of rules 2 to 4
// is, the others are not tried.
std::set<int> BrokenRules(const Day& day, const rail::Schedule& schedule);

}  // namespace meetpass::test
