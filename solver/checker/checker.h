#pragma once

#include <memory>
#include <vector>

#include "solver/checker/breach.h"
#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// Holds schedules to the rules, sharing no logic with any method. It looks only at what differs
// from the schedule last accepted, so a check costs as much as the change. Not thread-safe.
class Checker {
 public:
  explicit Checker(std::shared_ptr<const rail::Timetable> timetable);
  ~Checker();

  // Only events that rail::Situation accepts.
  void Apply(const rail::Event& event);
  // As rail::Situation::Advance.
  void Advance(rail::Seconds wall);
  // Takes a stored schedule, of which only the trains are read, as the published one, unless they
  // break a rule that needs neither a summary, nor alerts, nor an earlier schedule to judge.
  [[nodiscard]] std::vector<Breach> Resume(const rail::Schedule& schedule);

  // Checks the trains, `now`, the timetable, which must be there, the alerts that the rules call
  // for, and the summary's figures, value, lower bound and `max_delay`.
  // With no breach, the schedule is accepted: it becomes the published one whose past the next
  // must keep. The first has no past to keep.
  //
  // The schedules of one solve need not keep each other's commitments. So it is enough to keep
  // those of any that was the published one since the last event, advance or change of settings.
  [[nodiscard]] std::vector<Breach> Accept(const rail::Schedule& schedule,
                                           const rail::Settings& settings);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace meetpass::checker
