#pragma once

#include <memory>
#include <span>
#include <vector>

#include "solver/day/model/formulation.h"
#include "solver/engine/core/id_set.h"
#include "solver/rail/schedule.h"

namespace meetpass::day {

// Turns solutions back into schedules, redoing only the trains that may have changed.
// `formulation` must outlive it. Not thread-safe.
class ScheduleBuilder {
 public:
  explicit ScheduleBuilder(const Formulation& formulation);

  // Before the first Build: trains that come out as in `earlier` are to be shared with it.
  void Inherit(const ScheduleBuilder& earlier);

  // Notes that the plan or the horizon of these trains has changed. At first, all have.
  void Touch(std::span<const rail::TrainIndex> trains);

  // The trains and the four figures of `plan` as `solution` changes it.
  rail::Schedule Build(const engine::Plan& plan, const engine::Solution& solution);

 private:
  void Set(rail::TrainIndex train, std::span<const engine::Instant> starts,
           std::span<const engine::Resource> resources);

  const Formulation& formulation_;
  std::vector<std::shared_ptr<const rail::ScheduledTrain>> trains_;
  std::vector<rail::Figures> figures_;
  rail::Figures total_;
  engine::IdSet touched_;
};

}  // namespace meetpass::day
