#include "solver/day/model/instance.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/engine/core/path.h"
#include "solver/engine/search/feasibility.h"
#include "solver/engine/search/keep_orders.h"

namespace meetpass::day {

Instance::Instance(const Evidence& evidence, const Past& past, std::span<const Demand> demands)
    : formulation_(evidence.situation, evidence.settings, past, demands),
      baseline_(formulation_.problem(), formulation_.TakePreferred()) {}

engine::Plan Instance::PlanOf(const Published& published, const Past& past) const {
  const engine::Problem& problem = formulation_.problem();
  engine::Plan plan{std::vector<engine::Instant>(problem.operations.size()),
                    std::vector<engine::Resource>(problem.needs.size(), engine::kNoResource)};
  for (rail::TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const Progress& progress = past.trains[train];
    for (int move = 0; move < std::max(progress.happened, progress.advised); ++move) {
      const Course& course = move < progress.happened ? progress.course : published.trains[train];
      plan.starts[problem.trains[train].begin + move] = course.times[move];
      if (!progress.Runs(move)) break;
      plan.resources[NeedsOf(problem, train).begin + move] =
          formulation_.ResourceOf({train, move}, course.tracks[move]);
    }
  }
  return plan;
}

// A plan in which each train has a place in the order wherever it has no choice of track, and none
// on a track that was picked only because it was free. So it waits for no track while another is
// free.
engine::Plan Instance::OnChosenTracks(engine::Plan plan, const Past& past) const {
  const engine::Problem& problem = formulation_.problem();
  for (rail::TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const Progress& progress = past.trains[train];
    for (int i = progress.happened; progress.Runs(i); ++i) {
      const engine::NeedId need = NeedsOf(problem, train).begin + i;
      const engine::ResourceSet choices = problem.needs[need].choices;
      if (!std::has_single_bit(choices)) {
        if (formulation_.timetable()->MovementOf({train, i}).track == rail::kAnyTrack)
          plan.resources[need] = engine::kNoResource;
      } else if (plan.starts[problem.needs[need].operation + 1] > 0) {
        plan.resources[need] = static_cast<engine::Resource>(std::countr_zero(choices));
      }
    }
  }
  return plan;
}

bool Instance::Secure(const Evidence& evidence, const Past& past, const Patience& patience) {
  if (formulation_.contradictory()) return false;
  engine::Plan plan =
      evidence.published.trains.empty()
          ? engine::Sequence(formulation_.problem(), baseline_.plan()).value_or(baseline_.plan())
          : PlanOf(evidence.published, past);
  if (formulation_.timetable()->reordering_threshold > 0 &&
      KeepOrders(OnChosenTracks(plan, past), patience.for_orders)) {
    return true;
  }
  if (KeepOrders(std::move(plan), patience.for_orders)) return true;
  const Relaxed relaxed(baseline_);
  fallback_ = engine::FindFeasible(baseline_.finder(), *relaxed.root(), patience.thorough);
  orders_lost_ = true;
  return fallback_.has_value();
}

bool Instance::KeepOrders(engine::Plan plan, const engine::KeepGoing& keep_going) {
  plan.starts.resize(formulation_.problem().operations.size());
  std::optional<engine::Solution> kept;
  {
    const Relaxed relaxed(baseline_);
    engine::Path path(baseline_.finder(), *relaxed.root());
    kept = engine::KeepOrders(path, plan, keep_going);
  }
  if (!kept) return false;
  const auto keeps_tracks = [&](const engine::Run& run) {
    const engine::Range needs = NeedsOf(formulation_.problem(), run.train);
    return std::ranges::equal(
        run.resources, std::span(baseline_.plan().resources).subspan(needs.begin, needs.size()),
        [](engine::Resource taken, engine::Resource preferred) {
          return preferred == taken || preferred == engine::kNoResource;
        });
  };
  orders_lost_ = false;
  if (std::ranges::all_of(kept->runs, keeps_tracks)) {
    baseline_.Adopt(*kept);
    fallback_.reset();
  } else {
    fallback_ = std::move(kept);
  }
  return true;
}

std::vector<rail::TrainIndex> Instance::BlockedTrains(const engine::KeepGoing& thorough) {
  const Relaxed relaxed(baseline_);
  const auto trains = engine::BlockedTrains(baseline_.finder(), *relaxed.root(), thorough);
  return {trains.begin(), trains.end()};
}

void Instance::LimitDelay(std::optional<rail::Seconds> max_delay) {
  if (formulation_.LimitDelay(max_delay)) baseline_.Reload();
}

engine::Plan Instance::PlanAfter(const engine::Solution& solution) const {
  return engine::PlanAfter(formulation_.problem(), solution, baseline_.plan());
}

std::vector<Course> Instance::CoursesOf(const engine::Plan& plan) const {
  const engine::Problem& problem = formulation_.problem();
  std::vector<Course> courses(formulation_.timetable()->trains.size());
  for (rail::TrainIndex train = 0; train < std::ssize(courses); ++train) {
    const engine::Range operations = problem.trains[train];
    const engine::Range needs = NeedsOf(problem, train);
    if (needs.size() == 0) continue;
    courses[train] = {
        {plan.starts.begin() + operations.begin, plan.starts.begin() + operations.end},
        formulation_.TracksOf(train, std::span(plan.resources).subspan(needs.begin, needs.size())),
        formulation_.stranded(train),
        formulation_.timetable()->trains[train].route,
        formulation_.OnUnknownTrack(train)};
  }
  return courses;
}

}  // namespace meetpass::day
