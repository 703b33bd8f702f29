#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// What one train's delays come to over the whole day. With it, a train has to be read again only
// where the horizon or `now` falls within its run.
struct Tally {
  rail::Figures figures;
  rail::Seconds worst_delay = 0;
  rail::Seconds first_timetabled_start = 0;
  rail::Seconds last_timetabled_start = 0;
  rail::Seconds last_end = 0;
};

Tally TallyOf(const rail::Train& train, const rail::ScheduledTrain& scheduled);

// Rule 8. Describes each claim of the summary that the schedule does not bear out: the four
// figures, the objective, the lower bound and `max_delay`.
std::vector<std::string> FindFalseClaims(const rail::Timetable& timetable,
                                         const rail::Schedule& schedule,
                                         std::span<const Tally> tallies,
                                         const rail::Settings& settings,
                                         std::optional<rail::Seconds> now);

}  // namespace meetpass::checker
