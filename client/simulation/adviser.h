#pragma once

#include <memory>
#include <string>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"

namespace meetpass::simulation {

struct Receipt {
  bool duplicate = false;
  std::string refusal;  // Empty if the event was accepted, now or before.

  bool is_new() const { return !duplicate && refusal.empty(); }
};

// Whoever the CTC reports to and takes its schedules from.
class Adviser {
 public:
  virtual ~Adviser() = default;

  // The event has an id, and counts once however often it comes.
  virtual Receipt Report(const rail::Event& event) = 0;
  // A schedule for all that was accepted: the same object for as long as there is no new one. Its
  // trains are the timetable's, and then the extra ones in the order of their reports.
  virtual std::shared_ptr<const rail::Schedule> Advise() = 0;
};

}  // namespace meetpass::simulation
