#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "solver/day/alerts.h"
#include "solver/day/model/optimisation.h"

namespace meetpass::day {

// The ways out of a conflict. In each, the first movement ends before the second starts.
using Conflict = std::vector<std::pair<rail::Visit, rail::Visit>>;

// What one solve hands on to the next.
struct Memory {
  std::map<rail::TrainIndex, int> overdue;  // As TrackOverdue gives them.
  std::vector<Conflict> conflicts;          // Those that CBC has met.
};

struct Outcome {
  rail::Schedule schedule;  // With trains, alerts and a summary, but with no figures or bases.
  std::vector<Course> courses;
  std::vector<ReportWarning> warnings;
  Memory memory;
  // Whether the optimum is known. If it is, the sets of trains that its proof takes together, and
  // the trains that run otherwise for the sake of steady advice or of buffers.
  bool has_optimum = false;
  std::vector<std::vector<rail::TrainIndex>> coupled;
  std::vector<rail::TrainIndex> steadied;
};

// Works out the past of all the situation's trains, formulates the rest and optimises it. With
// `same_buffer`, the published times were given under the buffer of these settings.
Outcome Solve(const Evidence& evidence, const Memory& memory, bool same_buffer, Budget& budget,
              const std::function<void(const Outcome&)>& on_progress);

}  // namespace meetpass::day
