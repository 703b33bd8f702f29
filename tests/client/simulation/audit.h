#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::test {

// Holds schedules to rules 1 to 5 and 9 to 14 of docs/model.md, as far as one schedule and the
// events can tell. Nothing here is shared with the solver, the checker or the simulator.
class Audit {
 public:
  explicit Audit(rail::Timetable timetable);

  // An accepted event. A revision or withdrawal must name the event's first id.
  void Hear(const rail::Event& event);

  // Each gives the first fault that it finds.
  std::optional<std::string> BrokenRule(const rail::Schedule& schedule) const;
  std::optional<std::string> ChangedFact(const rail::Schedule& schedule) const;
  // Of runs that truly happened, which no report excuses: a train that has not finished, or two
  // that were too close.
  std::optional<std::string> Mishap(const std::vector<rail::ScheduledTrain>& runs) const;

 private:
  class Reading;

  struct Facts {
    std::map<std::string, rail::Event> events;  // Those that stand, by first id.
    int movements = 0;
    int last_report = -1;                             // A move.
    std::vector<std::optional<rail::Seconds>> times;  // By move.
    std::vector<rail::TrackIndex> tracks;             // These three by movement.
    std::vector<rail::Seconds> lost;
    std::vector<rail::Seconds> until;
  };

  std::optional<rail::TrainIndex> Owner(const rail::Event& event);
  void Gather(rail::TrainIndex train);

  rail::Timetable timetable_;
  std::vector<Facts> facts_;
  std::map<std::string, rail::TrainIndex> owners_;  // By first id.
  std::map<std::string, rail::Event> conditions_;   // Likewise: the events of no one train.
};

}  // namespace meetpass::test
