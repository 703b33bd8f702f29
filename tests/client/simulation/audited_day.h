#pragma once

#include <memory>
#include <string>
#include <vector>

#include "client/simulation/scenario.h"
#include "client/simulation/simulation.h"
#include "solver/rail/settings.h"

namespace meetpass::test {

struct AuditedDay {
  std::shared_ptr<const rail::Timetable> timetable;  // With the extra trains.
  simulation::Tally tally;
  rail::Figures delays;           // That truly happened.
  std::vector<rail::Event> feed;  // What was not refused, in order, repeats included.

  // A line for each fault. A solve that throws counts as an invalid schedule, and ends the day.
  std::vector<std::string> invalid_schedules;
  std::vector<std::string> changed_facts;  // A last schedule that is not what happened is one too.
  // A true one, or an alert of one when all reports are in.
  std::vector<std::string> deadlocks;
};

// Simulates a day against a Rescheduler in this process, and audits every schedule.
AuditedDay RunAuditedDay(const std::shared_ptr<const rail::Timetable>& timetable,
                         const simulation::Scenario& scenario, const rail::Settings& settings);

}  // namespace meetpass::test
