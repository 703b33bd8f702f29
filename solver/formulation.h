#pragma once

#include <optional>
#include <vector>

#include "solver/core/id_set.h"
#include "solver/problem/problem.h"
#include "solver/problem/solution.h"
#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass {

// The railway as a Problem, kept up to date train by train. A train of n movements is a chain of
// n + 1 operations: operation i enters movement i, and so bears the cost of ending the one before.
// Segments are pools, and their tracks resources. `timetable` must outlive it. Not thread-safe.
class Formulation {
 public:
  Formulation(const rail::Timetable& timetable, const rail::Settings& settings);

  const solver::Problem& problem() const { return problem_; }
  // How many of a train's first movements lie within the horizon.
  int counted(rail::TrainIndex train) const { return counted_[train]; }

  solver::Plan TimetabledPlan() const;

  // Notes that the situation of a train has changed.
  void Touch(rail::TrainIndex train) { stale_.Insert(train); }
  // Rewrites the trains that are touched or that the settings or the clock affect, and lists them.
  std::vector<rail::TrainIndex> Update(const rail::Situation& situation,
                                       const rail::Settings& settings);

 private:
  void Write(rail::TrainIndex train, const rail::Situation* situation);

  const rail::Timetable& timetable_;
  solver::Problem problem_;
  rail::Objective objective_;
  std::optional<rail::Seconds> max_delay_;
  rail::Seconds horizon_end_ = solver::kNever;
  std::vector<int> counted_;
  solver::IdSet stale_;
};

}  // namespace meetpass
