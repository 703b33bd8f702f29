#include "solver/day/model/schedule_builder.h"

#include <algorithm>
#include <utility>

namespace meetpass::day {

ScheduleBuilder::ScheduleBuilder(const Formulation& formulation)
    : formulation_(formulation),
      trains_(formulation.timetable()->trains.size()),
      figures_(trains_.size()),
      touched_(trains_.size()) {
  for (rail::TrainIndex train = 0; train < std::ssize(trains_); ++train) touched_.Insert(train);
}

void ScheduleBuilder::Inherit(const ScheduleBuilder& earlier) {
  std::ranges::copy(earlier.trains_, trains_.begin());
}

void ScheduleBuilder::Touch(std::span<const rail::TrainIndex> trains) {
  for (const rail::TrainIndex train : trains) touched_.Insert(train);
}

rail::Schedule ScheduleBuilder::Build(const engine::Plan& plan, const engine::Solution& solution) {
  const engine::Problem& problem = formulation_.problem();
  const std::vector<rail::TrainIndex> touched = touched_.ids();
  // A later solution may put these trains back on the plan.
  touched_.Clear();
  for (const engine::Run& run : solution.runs) {
    if (run.train >= std::ssize(trains_)) continue;
    Set(run.train, run.starts, run.resources);
    touched_.Insert(run.train);
  }
  for (const rail::TrainIndex train : touched) {
    if (touched_.contains(train)) continue;
    const engine::Range operations = problem.trains[train];
    const engine::Range needs = engine::NeedsOf(problem, train);
    Set(train, std::span(plan.starts).subspan(operations.begin, operations.size()),
        std::span(plan.resources).subspan(needs.begin, needs.size()));
  }
  rail::Schedule schedule;
  schedule.timetable = formulation_.timetable();
  schedule.trains = trains_;
  schedule.summary.figures = total_;
  return schedule;
}

void ScheduleBuilder::Set(rail::TrainIndex train, std::span<const engine::Instant> starts,
                          std::span<const engine::Resource> resources) {
  if (resources.empty()) starts = {};
  const rail::Train& timetabled = formulation_.timetable()->trains[train];
  rail::ScheduledTrain scheduled{
      std::vector<rail::Seconds>(starts.size()), formulation_.TracksOf(train, resources),
      formulation_.stranded(train), timetabled.route, formulation_.OnUnknownTrack(train)};
  std::ranges::transform(starts, scheduled.times.begin(), engine::ToSeconds);
  const rail::Figures figures =
      rail::CountDelay(timetabled, scheduled.times, formulation_.horizon_end());
  if (!trains_[train] || *trains_[train] != scheduled)
    trains_[train] = std::make_shared<const rail::ScheduledTrain>(std::move(scheduled));
  total_ -= std::exchange(figures_[train], figures);
  total_ += figures;
}

}  // namespace meetpass::day
