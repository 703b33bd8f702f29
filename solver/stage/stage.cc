#include "solver/stage/stage.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "solver/core/path.h"
#include "solver/search/keep_orders.h"
#include "solver/search/rescue.h"
#include "solver/search/sequencing.h"

namespace meetpass {

Stage::Stage(const live::Evidence& evidence, const live::Past& past,
             std::span<const live::Demand> demands)
    : formulation_(evidence.situation, evidence.settings, past, demands),
      baseline_(formulation_.problem(), formulation_.TakeWish()),
      builder_(formulation_) {}

solver::Plan Stage::PlanOf(const live::Published& published, const live::Past& past) const {
  const solver::Problem& problem = formulation_.problem();
  solver::Plan plan{std::vector<solver::Instant>(problem.operations.size()),
                    std::vector<solver::Resource>(problem.needs.size(), solver::kNoResource)};
  for (rail::TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const live::Progress& progress = past.trains[train];
    for (int move = 0; move < std::max(progress.happened, progress.advised); ++move) {
      const live::Course& course =
          move < progress.happened ? progress.course : published.trains[train];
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
solver::Plan Stage::OnChosenTracks(solver::Plan plan, const live::Past& past) const {
  const solver::Problem& problem = formulation_.problem();
  for (rail::TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const live::Progress& progress = past.trains[train];
    for (int i = progress.happened; progress.Runs(i); ++i) {
      const solver::NeedId need = NeedsOf(problem, train).begin + i;
      const solver::ResourceSet choices = problem.needs[need].choices;
      if (!std::has_single_bit(choices)) {
        if (formulation_.timetable()->MovementOf({train, i}).track == rail::kAnyTrack)
          plan.resources[need] = solver::kNoResource;
      } else if (plan.starts[problem.needs[need].operation + 1] > 0) {
        plan.resources[need] = static_cast<solver::Resource>(std::countr_zero(choices));
      }
    }
  }
  return plan;
}

bool Stage::Secure(const live::Evidence& evidence, const live::Past& past,
                   const Patience& patience) {
  if (formulation_.contradictory()) return false;
  solver::Plan plan =
      evidence.published.trains.empty()
          ? solver::Sequence(formulation_.problem(), baseline_.plan()).value_or(baseline_.plan())
          : PlanOf(evidence.published, past);
  if (formulation_.timetable()->reordering_threshold > 0 &&
      KeepOrders(OnChosenTracks(plan, past), patience.for_orders)) {
    return true;
  }
  if (KeepOrders(std::move(plan), patience.for_orders)) return true;
  const Relaxed relaxed(baseline_);
  fallback_ = solver::Rescue(baseline_.finder(), *relaxed.root(), patience.thorough);
  rescued_ = true;
  return fallback_.has_value();
}

bool Stage::KeepOrders(solver::Plan plan, const solver::KeepGoing& keep_going) {
  plan.starts.resize(formulation_.problem().operations.size());
  std::optional<solver::Solution> kept;
  {
    const Relaxed relaxed(baseline_);
    solver::Path path(baseline_.finder(), *relaxed.root());
    kept = solver::KeepOrders(path, plan, keep_going);
  }
  if (!kept) return false;
  const auto keeps_tracks = [&](const solver::Run& run) {
    const solver::Range needs = NeedsOf(formulation_.problem(), run.train);
    return std::ranges::equal(
        run.resources, std::span(baseline_.plan().resources).subspan(needs.begin, needs.size()),
        [](solver::Resource taken, solver::Resource wished) {
          return wished == taken || wished == solver::kNoResource;
        });
  };
  rescued_ = false;
  if (std::ranges::all_of(kept->runs, keeps_tracks)) {
    Adopt(*kept);
  } else {
    fallback_ = std::move(kept);
  }
  return true;
}

std::vector<rail::TrainIndex> Stage::BlockedTrains(const solver::KeepGoing& thorough) {
  const Relaxed relaxed(baseline_);
  return solver::BlockedTrains(baseline_.finder(), *relaxed.root(), thorough);
}

void Stage::Update(const rail::Situation& situation, const rail::Settings& settings) {
  const std::vector<rail::TrainIndex> changed = formulation_.Update(situation, settings);
  builder_.Touch(changed);
  builder_.Touch(baseline_.KeepOrder(changed));
}

void Stage::Adopt(const solver::Solution& solution) {
  baseline_.Adopt(solution);
  fallback_.reset();
}

solver::Plan Stage::PlanAfter(const solver::Solution& solution) const {
  return solver::PlanAfter(formulation_.problem(), solution, baseline_.plan());
}

std::vector<live::Course> Stage::Courses() const {
  const solver::Problem& problem = formulation_.problem();
  const solver::Plan& plan = baseline_.plan();
  std::vector<live::Course> courses(formulation_.timetable()->trains.size());
  for (rail::TrainIndex train = 0; train < std::ssize(courses); ++train) {
    const solver::Range operations = problem.trains[train];
    const solver::Range needs = NeedsOf(problem, train);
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

}  // namespace meetpass
