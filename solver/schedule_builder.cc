#include "solver/schedule_builder.h"

#include <algorithm>
#include <utility>

namespace meetpass {
namespace {

void Add(const rail::Figures& figures, int sign, rail::Figures& total) {
  total.total_delay += sign * figures.total_delay;
  total.final_delay += sign * figures.final_delay;
  total.delayed_trains += sign * figures.delayed_trains;
  total.delayed_movements += sign * figures.delayed_movements;
}

}  // namespace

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

rail::Schedule ScheduleBuilder::Build(const solver::Plan& plan, const solver::Solution& solution) {
  const solver::Problem& problem = formulation_.problem();
  const std::vector<rail::TrainIndex> touched = touched_.ids();
  // A later solution may put these trains back on the plan.
  touched_.Clear();
  for (const solver::Run& run : solution.runs) {
    if (run.train >= std::ssize(trains_)) continue;
    Set(run.train, run.starts, run.resources);
    touched_.Insert(run.train);
  }
  for (const rail::TrainIndex train : touched) {
    if (touched_.contains(train)) continue;
    const solver::Range operations = problem.trains[train];
    const solver::Range needs = solver::NeedsOf(problem, train);
    Set(train, std::span(plan.starts).subspan(operations.begin, operations.size()),
        std::span(plan.resources).subspan(needs.begin, needs.size()));
  }
  rail::Schedule schedule;
  schedule.timetable = formulation_.timetable();
  schedule.trains = trains_;
  schedule.summary.figures = total_;
  return schedule;
}

void ScheduleBuilder::Set(rail::TrainIndex train, std::span<const solver::Instant> starts,
                          std::span<const solver::Resource> resources) {
  if (resources.empty()) starts = {};
  const auto& old = trains_[train];
  if (!old || old->stranded != formulation_.stranded(train) ||
      !std::ranges::equal(starts, old->times, {}, solver::ToSeconds) ||
      !std::ranges::equal(resources, old->tracks)) {
    rail::ScheduledTrain scheduled{std::vector<rail::Seconds>(starts.size()),
                                   {resources.begin(), resources.end()},
                                   formulation_.stranded(train)};
    std::ranges::transform(starts, scheduled.times.begin(), solver::ToSeconds);
    trains_[train] = std::make_shared<const rail::ScheduledTrain>(std::move(scheduled));
  }

  const solver::Problem& problem = formulation_.problem();
  rail::Figures figures;
  for (int end = 1; end <= formulation_.counted(train); ++end) {
    const rail::Seconds due = problem.operations[problem.trains[train].begin + end].due;
    figures.final_delay = std::max<rail::Seconds>(solver::ToSeconds(starts[end]) - due, 0);
    figures.total_delay += figures.final_delay;
    figures.delayed_trains = figures.final_delay > 0 ? 1 : 0;
    figures.delayed_movements += figures.delayed_trains;
  }
  Add(std::exchange(figures_[train], figures), -1, total_);
  Add(figures, 1, total_);
}

}  // namespace meetpass
