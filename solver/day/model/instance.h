#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/day/model/formulation.h"
#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/portfolio/portfolio.h"

namespace meetpass::day {

// How long the search for a first valid plan may go on. Either function may throw to end it.
struct Patience {
  // While it is true, the published orders are tried.
  engine::KeepGoing for_orders = [] { return true; };
  // While it is true, the search is thorough, and gives up no more than it must.
  engine::KeepGoing thorough = [] { return true; };
};

// A formulation with its plan in force, ready for the engine's methods. Not thread-safe.
class Instance {
 public:
  // Holds the baseline at its root for as long as it lives.
  class Relaxed {
   public:
    explicit Relaxed(engine::Baseline& baseline) : baseline_(baseline), root_(baseline.Relax()) {}
    Relaxed(const Relaxed&) = delete;
    Relaxed& operator=(const Relaxed&) = delete;
    ~Relaxed() { baseline_.Restore(); }

    // Nothing if even the root breaks a latest start.
    const std::optional<engine::Root>& root() const { return root_; }

   private:
    engine::Baseline& baseline_;
    std::optional<engine::Root> root_;
  };

  Instance(const Evidence& evidence, const Past& past, std::span<const Demand> demands);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  // Looks for a first valid plan: the published orders if they still can be kept, else any. False
  // if there is none. Without this call the instance must have nothing fixed or linked.
  [[nodiscard]] bool Secure(const Evidence& evidence, const Past& past, const Patience& patience);
  // Takes the orders of a plan for the same trains, if they can be kept.
  bool KeepOrders(engine::Plan plan, const engine::KeepGoing& keep_going);
  // After Secure has failed without demands: trains that are in a deadlock.
  std::vector<rail::TrainIndex> BlockedTrains(const engine::KeepGoing& thorough);

  // Whether the fallback is at hand, and keeps the published orders as far as they can be kept.
  bool keeps_orders() const { return fallback_ ? !orders_lost_ : baseline_.valid(); }
  // A valid solution, which may break `max_delay`.
  engine::Solution Fallback() { return fallback_ ? *fallback_ : baseline_.Fallback(); }
  void LimitDelay(std::optional<rail::Seconds> max_delay);
  // The plan in force as a solution changes it.
  engine::Plan PlanAfter(const engine::Solution& solution) const;
  std::vector<Course> CoursesOf(const engine::Plan& plan) const;
  // The past, and after it the published times and tracks. What was not published has no track.
  engine::Plan PlanOf(const Published& published, const Past& past) const;

  Formulation& formulation() { return formulation_; }
  engine::Baseline& baseline() { return baseline_; }
  engine::Portfolio& portfolio() { return portfolio_; }

 private:
  engine::Plan OnChosenTracks(engine::Plan plan, const Past& past) const;

  Formulation formulation_;
  engine::Baseline baseline_;
  engine::Portfolio portfolio_;
  // One that is not fit to be the plan in force, which ties are broken towards.
  std::optional<engine::Solution> fallback_;
  bool orders_lost_ = false;
};

}  // namespace meetpass::day
