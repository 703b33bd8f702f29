#pragma once

#include <span>
#include <string>
#include <vector>

#include "solver/checker/facts.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// What one train's delays come to over the whole day. With it, a train has to be read again only
// where the horizon or `now` falls within its run.
struct Tally {
  rail::Figures figures;
  int weight = 1;
  rail::Seconds worst_delay = 0;
  rail::Seconds first_timetabled_start = 0;
  rail::Seconds last_timetabled_start = 0;
  rail::Seconds last_end = 0;
};

Tally TallyOf(const rail::Train& train, const rail::ScheduledTrain& scheduled);

// Rule 8. Describes each claim of the summary that the schedule does not bear out: the four
// figures, the objective and its value, the lower bound and `max_delay`.
std::vector<std::string> FindFalseClaims(const Facts& facts, const rail::Schedule& schedule,
                                         std::span<const Tally> tallies,
                                         const rail::Settings& settings);

}  // namespace meetpass::checker
