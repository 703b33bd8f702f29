#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/id_set.h"
#include "solver/live/demands.h"
#include "solver/live/past.h"
#include "solver/problem/problem.h"
#include "solver/problem/solution.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"

namespace meetpass {

// The railway as a Problem. A train of n movements is a chain of n + 1 operations: operation i
// enters movement i, and so bears the cost of ending the one before. Segments are pools, and their
// tracks resources. After the trains come chains of settled operations, which stand for closures
// and for the clock times that links refer to. Not thread-safe.
class Formulation {
 public:
  // With no latest starts yet. No demand may be lost.
  Formulation(const rail::Situation& situation, const rail::Settings& settings,
              const live::Past& past, std::span<const live::Demand> demands);

  const solver::Problem& problem() const { return problem_; }
  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // The trains' courses, which need not be valid.
  solver::Plan TakeWish() { return std::move(wish_); }
  // Two demands put one movement on different tracks.
  bool contradictory() const { return contradictory_; }

  bool stranded(rail::TrainIndex train) const { return shapes_[train].cleared > 0; }
  // How many of a train's first movements lie within the horizon.
  int counted(rail::TrainIndex train) const { return shapes_[train].counted; }
  // Whether Update would find the clock to have changed that for some train.
  bool HorizonMoves(const rail::Situation& situation, const rail::Settings& settings) const;

  // Notes that a train has a new disturbance.
  void Touch(rail::TrainIndex train) { stale_.Insert(train); }
  // Rewrites the trains that are touched or that the settings or the clock affect, and lists them.
  std::vector<rail::TrainIndex> Update(const rail::Situation& situation,
                                       const rail::Settings& settings);

 private:
  struct Shape {
    int counted = 0;
    rail::Seconds cleared = 0;        // When a stranded train is presumed gone.
    std::vector<rail::Seconds> past;  // The moves that have happened, if the train has a report.
  };

  void AddTrain(rail::TrainIndex index, const live::Progress& progress);
  void Write(rail::TrainIndex index, const rail::Situation& situation);
  int Count(rail::TrainIndex train, rail::Seconds horizon_end) const;
  solver::OperationId AddSettled(std::initializer_list<rail::Seconds> times,
                                 std::optional<solver::Need> need = {});
  void AddClause(std::initializer_list<solver::Link> links);
  void AddClosure(const rail::Closure& closure);
  void AddRestriction(const rail::SpeedRestriction& restriction, const rail::Situation& situation,
                      const live::Past& past);
  void AddDemand(const live::Demand& demand);
  solver::OperationId OperationOf(live::Move move) const {
    return problem_.trains[move.train].begin + move.index;
  }

  std::shared_ptr<const rail::Timetable> timetable_;
  solver::Problem problem_;
  solver::Plan wish_;
  bool ticks_ = false;
  bool contradictory_ = false;
  rail::Objective objective_;
  std::optional<rail::Seconds> max_delay_;
  rail::Seconds horizon_end_;
  std::vector<Shape> shapes_;
  solver::IdSet stale_;
};

}  // namespace meetpass
