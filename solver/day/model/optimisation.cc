#include "solver/day/model/optimisation.h"

#include <fmt/format.h>

#include <memory>
#include <tuple>
#include <utility>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/descent.h"
#include "solver/engine/search/keep_orders.h"
#include "solver/engine/search/steadiness.h"

namespace meetpass::day {
namespace {

using Clock = Budget::Clock;
using engine::Author;
using engine::Cost;
using engine::Incumbent;
using engine::Solution;

// Small changes of order are taken back for this long even when the time is up.
constexpr std::chrono::milliseconds kLeastSteadying(20);

bool IsYardstick(rail::Method method) {
  return method == rail::Method::kKeepOrder || method == rail::Method::kFirstCome;
}

// What Timetable::reordering_threshold comes to in the objective. The total delay counts a train's
// delay again for each movement that it has left, which is half of them on average.
rail::Seconds ReorderingGain(const rail::Situation& situation, rail::Objective objective) {
  const int times = objective == rail::Objective::kFinalDelay ? 1 : situation.mean_movements() / 2;
  return situation.timetable()->reordering_threshold * std::max(times, 1);
}

// One solve under one `max_delay`.
class Attempt {
 public:
  Attempt(Instance& instance, const rail::Situation& situation, const rail::Settings& settings,
          Budget& budget, const std::function<void(const Optimum&)>& on_progress, const Lead& lead)
      : instance_(instance),
        baseline_(instance.baseline()),
        situation_(situation),
        settings_(settings),
        budget_(budget),
        on_progress_(on_progress),
        lead_(lead) {}

  // Finds nothing only if the fallback breaks the limit, and then gives up at half time so that a
  // wider limit gets its turn.
  std::optional<Optimum> Run() {
    if (instance_.keeps_orders()) fallback_ = instance_.Fallback();
    const Instance::Relaxed relaxed(baseline_);
    incumbent_.emplace(relaxed.root() ? relaxed.root()->mark.cost : Cost::Infinite());
    if (relaxed.root()) Solve(*relaxed.root());
    const Incumbent::Standing standing = incumbent_->standing();
    if (!standing.best) return std::nullopt;
    Optimum optimum = Choose(Steadied(standing, *relaxed.root()));
    if (standing.closed()) optimum.proven = standing.best;
    optimum.coupled = incumbent_->coupled();
    return optimum;
  }

  bool proven_impossible() const { return incumbent_->closed(); }

 private:
  Author FallbackAuthor() const {
    return instance_.keeps_orders() ? Author::kPropagation : Author::kGreedy;
  }

  void OfferFallback() {
    if (baseline_.Punctual(*fallback_)) incumbent_->Offer(*fallback_, FallbackAuthor());
  }

  void OfferLead(const engine::Root& root) {
    engine::Path path(baseline_.finder(), root);
    for (const engine::Order link : engine::LinksOf(instance_.formulation().problem(), *lead_.plan))
      std::ignore = path.Push({link});
    if (auto solution = engine::KeepOrders(path, *lead_.plan, [] { return true; }))
      incumbent_->Offer(*std::move(solution), lead_.author);
  }

  void Solve(const engine::Root& root) {
    if (settings_.method == rail::Method::kFirstCome) {
      engine::Path path(baseline_.finder(), root);
      if (auto solution = engine::ServeFirstComeFirst(path, [&] { return budget_.left(); })) {
        return incumbent_->Offer(*std::move(solution), Author::kFirstCome);
      }
    }
    if (fallback_) OfferFallback();
    if (fallback_ && IsYardstick(settings_.method)) return;
    if (root.conflicts.empty() && incumbent_->cost() > root.mark.cost) {
      if (auto solution = engine::Path(baseline_.finder(), root).Assign()) {
        incumbent_->Offer(*std::move(solution), Author::kPropagation);
      }
    }
    if (incumbent_->cost() == root.mark.cost) return;
    if (lead_.plan) OfferLead(root);
    if (!fallback_) {
      fallback_ = instance_.Fallback();
      OfferFallback();
    }
    const Clock::time_point half_time = Clock::now() + (budget_.deadline - Clock::now()) / 2;
    bool going = true;
    const engine::KeepGoing keep_going = [&] {
      const Clock::time_point now = Clock::now();
      going = going && now < budget_.deadline && !budget_.stop.stop_requested() &&
              (now < half_time || incumbent_->cost() < Cost::Infinite());
      if (going && now >= budget_.next_progress) ReportProgress(root);
      return going;
    };
    if (!keep_going()) return;
    instance_.portfolio().Run({ToEngine(settings_.method), budget_.threads, budget_.deadline,
                               baseline_.finder(), root, *incumbent_, keep_going});
  }

  void ReportProgress(const engine::Root& root) {
    const Incumbent::Standing standing = incumbent_->standing();
    const Cost cost = (!standing.best || Outweighed(*standing.best) ? *fallback_ : *standing.best)
                          .cost.proven_part();
    if (cost >= reported_) return;
    reported_ = cost;
    Optimum optimum;
    if (standing.best) {
      optimum = Choose(standing);
    } else {
      optimum = Summarise(*fallback_, {.bound = root.mark.cost, .found_by = FallbackAuthor()});
      optimum.summary.max_delay = LimitKeptBy(*fallback_);
    }
    on_progress_(optimum);
    budget_.next_progress = Clock::now() + budget_.progress_interval;
  }

  // `max_delay`, doubled until the solution keeps it.
  std::optional<rail::Seconds> LimitKeptBy(const Solution& solution) const {
    if (!settings_.max_delay) return std::nullopt;
    const engine::Problem& problem = instance_.formulation().problem();
    const engine::Plan plan = instance_.PlanAfter(solution);
    rail::Seconds limit = *settings_.max_delay;
    for (size_t i = 0; i < plan.starts.size(); ++i) {
      const engine::Operation& operation = problem.operations[i];
      const rail::Seconds start = engine::ToSeconds(plan.starts[i]);
      if (start <= operation.latest || start < problem.now) continue;
      while (start > operation.due + limit) limit *= 2;
    }
    return limit;
  }

  // With the changes of order taken back that save less than the timetable's threshold.
  Incumbent::Standing Steadied(Incumbent::Standing standing, const engine::Root& root) {
    const rail::Timetable& timetable = *instance_.formulation().timetable();
    if (timetable.reordering_threshold == 0 || !instance_.keeps_orders() ||
        IsYardstick(settings_.method) ||
        (standing.found_by == Author::kPropagation && standing.cost == fallback_->cost)) {
      return standing;
    }
    const rail::Settings threshold = {
        .objective = settings_.objective,
        .minimum_gain = ReorderingGain(situation_, settings_.objective)};
    const Clock::time_point deadline = std::max(budget_.deadline, Clock::now() + kLeastSteadying);
    engine::Path path(baseline_.finder(), root);
    Solution steady = engine::KeepSteady(
        path, instance_.PlanAfter(*fallback_), *standing.best,
        [&](Cost gain) { return IsWorthwhile(gain, threshold); },
        [&] { return Clock::now() < deadline; });
    steadied_ = steady.cost.proven_part() > standing.cost.proven_part();
    standing.cost = steady.cost;
    standing.best = std::make_shared<const Solution>(std::move(steady));
    return standing;
  }

  // Whether the published orders stay, since this gains too little on them.
  bool Outweighed(const Solution& best) const {
    if (settings_.minimum_gain == 0 || !instance_.keeps_orders() || !baseline_.Punctual(*fallback_))
      return false;
    return !IsWorthwhile(fallback_->cost - best.cost, settings_);
  }

  Optimum Choose(Incumbent::Standing standing) const {
    if (!Outweighed(*standing.best)) return Summarise(*standing.best, standing);
    standing.found_by = Author::kPropagation;
    standing.cost = fallback_->cost;
    Optimum optimum = Summarise(*fallback_, standing);
    if (standing.best->cost.proven_part() < standing.cost.proven_part()) {
      optimum.summary.warnings.emplace_back(
          "the published orders stay, since changing them would save less than the minimum gain");
    }
    return optimum;
  }

  Optimum Summarise(const Solution& solution, const Incumbent::Standing& standing) const {
    rail::Summary summary;
    summary.objective = settings_.objective;
    const Cost diversion_costs = instance_.formulation().DiversionCosts();
    summary.objective_value = (solution.cost + diversion_costs).tier(0);
    summary.lower_bound = (std::min(standing.bound, solution.cost) + diversion_costs).tier(0);
    summary.found_by = ToMethod(standing.found_by);
    if (standing.best && standing.closed()) summary.proved_by = ToMethod(standing.bounded_by);
    summary.max_delay = settings_.max_delay;
    summary.warnings = incumbent_->warnings();
    if (steadied_) {
      summary.warnings.emplace_back(
          "some orders stay, since changing them would save less than the reordering threshold");
    }
    summary.effort = {standing.conflicts, standing.nodes, standing.columns, standing.rows};
    return {solution, std::move(summary), standing.found_by};
  }

  Instance& instance_;
  engine::Baseline& baseline_;
  const rail::Situation& situation_;
  const rail::Settings& settings_;
  Budget& budget_;
  const std::function<void(const Optimum&)>& on_progress_;
  const Lead& lead_;
  std::optional<Solution> fallback_;
  std::optional<Incumbent> incumbent_;
  Cost reported_ = Cost::Infinite();
  bool steadied_ = false;  // The result is not the best that was found.
};

}  // namespace

rail::Method ToMethod(Author author) {
  switch (author) {
    case Author::kGreedy:
      return rail::Method::kGreedy;
    case Author::kSearch:
      return rail::Method::kSearch;
    case Author::kAnnealing:
      return rail::Method::kAnnealing;
    case Author::kCbc:
      return rail::Method::kCbc;
    case Author::kReference:
      return rail::Method::kReference;
    case Author::kFirstCome:
      return rail::Method::kFirstCome;
    case Author::kPropagation:
      break;
  }
  return rail::Method::kPropagation;
}

engine::Method ToEngine(rail::Method method) {
  if (method == rail::Method::kSearch) return engine::Method::kSearch;
  if (method == rail::Method::kCbc) return engine::Method::kCbc;
  return method == rail::Method::kReference ? engine::Method::kReference : engine::Method::kAuto;
}

bool IsWorthwhile(Cost gain, const rail::Settings& settings) {
  const bool counting = settings.objective == rail::Objective::kDelayedTrains ||
                        settings.objective == rail::Objective::kDelayedMovements;
  return gain.proven_part() >=
         (counting ? Cost(0, settings.minimum_gain) : Cost(settings.minimum_gain, -engine::kNever));
}

Optimum Optimise(Instance& instance, const rail::Situation& situation,
                 const rail::Settings& settings, Budget& budget,
                 const std::function<void(const Optimum&)>& on_progress, const Lead& lead) {
  rail::Settings widened = settings;
  for (bool impossible = true;; *widened.max_delay *= 2) {
    instance.LimitDelay(widened.max_delay);
    Attempt attempt(instance, situation, widened, budget, on_progress, lead);
    std::optional<Optimum> optimum = attempt.Run();
    if (!optimum) {
      impossible &= attempt.proven_impossible();
      continue;
    }
    if (widened.max_delay != settings.max_delay) {
      optimum->summary.warnings.push_back(fmt::format(
          "no schedule {}{} every delay within the max_delay of {}; this one keeps {}",
          lead.routes_open ? "on these routes " : "",
          impossible ? "keeps" : "was found in time that keeps",
          rail::FormatDuration(*settings.max_delay), rail::FormatDuration(*widened.max_delay)));
    }
    return *std::move(optimum);
  }
}

}  // namespace meetpass::day
