#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/core/baseline.h"
#include "solver/core/board.h"
#include "solver/portfolio/portfolio.h"
#include "solver/stage/formulation.h"
#include "solver/stage/schedule_builder.h"

namespace meetpass {

// How long the search for a first valid plan may go on. Either function may throw to end it.
struct Patience {
  // While it is true, the published orders are tried.
  solver::KeepGoing for_orders = [] { return true; };
  // While it is true, the search is thorough, and gives up no more than it must.
  solver::KeepGoing thorough = [] { return true; };
};

// One formulation of the day, with all that the methods keep for it. Plain disturbances update it;
// any other news calls for a new one. Not thread-safe.
class Stage {
 public:
  // Holds the baseline at its root for as long as it lives.
  class Relaxed {
   public:
    explicit Relaxed(solver::Baseline& baseline) : baseline_(baseline), root_(baseline.Relax()) {}
    Relaxed(const Relaxed&) = delete;
    Relaxed& operator=(const Relaxed&) = delete;
    ~Relaxed() { baseline_.Restore(); }

    // Nothing if even the root breaks a latest start.
    const std::optional<solver::Root>& root() const { return root_; }

   private:
    solver::Baseline& baseline_;
    std::optional<solver::Root> root_;
  };

  Stage(const live::Evidence& evidence, const live::Past& past,
        std::span<const live::Demand> demands);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  // Looks for a first valid plan: the published orders if they still can be kept, else any. False
  // if there is none. Without this call the stage must have nothing fixed or linked.
  [[nodiscard]] bool Secure(const live::Evidence& evidence, const live::Past& past,
                            const Patience& patience);
  // Takes the orders of a plan for the same trains, if they can be kept.
  bool KeepOrders(solver::Plan plan, const solver::KeepGoing& keep_going);
  // After Secure has failed without demands: trains that are in a deadlock.
  std::vector<rail::TrainIndex> BlockedTrains(const solver::KeepGoing& thorough);

  // Whether the fallback is at hand, and keeps the published orders as far as they can be kept.
  bool keeps_orders() const { return fallback_ ? !rescued_ : baseline_.valid(); }
  // A valid solution, which may break `max_delay`.
  solver::Solution Fallback() { return fallback_ ? *fallback_ : baseline_.Fallback(); }
  void Update(const rail::Situation& situation, const rail::Settings& settings);
  void Adopt(const solver::Solution& solution);
  // The plan in force as a solution changes it.
  solver::Plan PlanAfter(const solver::Solution& solution) const;
  // The plan in force.
  std::vector<live::Course> Courses() const;
  // The past, and after it the published times and tracks. What was not published has no track.
  solver::Plan PlanOf(const live::Published& published, const live::Past& past) const;

  Formulation& formulation() { return formulation_; }
  solver::Baseline& baseline() { return baseline_; }
  ScheduleBuilder& builder() { return builder_; }
  Portfolio& portfolio() { return portfolio_; }

 private:
  solver::Plan OnChosenTracks(solver::Plan plan, const live::Past& past) const;

  Formulation formulation_;
  solver::Baseline baseline_;
  ScheduleBuilder builder_;
  Portfolio portfolio_;
  // One that is not fit to be the plan in force, which ties are broken towards.
  std::optional<solver::Solution> fallback_;
  bool rescued_ = false;
};

}  // namespace meetpass
