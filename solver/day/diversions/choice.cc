#include "solver/day/diversions/choice.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/day/diversions/graft.h"
#include "solver/day/diversions/offer.h"
#include "solver/engine/portfolio/network.h"

namespace meetpass::day {
namespace {

using Clock = Budget::Clock;
using engine::Cost;

// For a solve on fixed routes that only prepares the choice, or only tidies up after it.
constexpr std::chrono::milliseconds kBriefSolve(10);

bool ChoosesRoutes(rail::Method method) {
  return method == rail::Method::kAuto || method == rail::Method::kSearch ||
         method == rail::Method::kCbc;
}

Cost CostOf(RoutedDay& day, const Optimum& optimum) {
  return (optimum.solution.cost + day.instance().formulation().DiversionCosts()).proven_part();
}

// A schedule, on the day's own routes or on those of `other`.
struct Candidate {
  std::optional<RoutedDay> other;
  Optimum optimum;
};

// One choice of routes. It first solves briefly on the routes in force. That gives a plan for the
// network to start from, and a cost that rules out most options, and often all.
class Choice {
 public:
  Choice(RoutedDay& day, std::vector<Option> options, const rail::Settings& settings,
         Budget& budget, const Listener& on_progress)
      : day_(day),
        settings_(settings),
        budget_(budget),
        on_progress_(on_progress),
        offer_(day, std::move(options)),
        elsewhere_(offer_.LeastCost()) {}

  Candidate Run() {
    if (!ChoosesRoutes(settings_.method)) return {{}, Solve(day_, settings_, budget_, {})};
    Budget brief = Within(kBriefSolve);
    start_ = Solve(day_, settings_, brief, {});
    if (start_.summary.proved_by) return {{}, start_};
    everywhere_ = Cost(start_.summary.lower_bound);
    branches_ = offer_.Branches(CostOf(day_, start_), start_.summary.max_delay);
    if (branches_.empty()) elsewhere_ = std::max(elsewhere_, CostOf(day_, start_));
    if (branches_.empty() || !budget_.left()) return Stay(budget_);

    graft_.emplace(offer_.chains(), offer_.copies(), branches_);
    const engine::NetworkResult result = Search();
    brief = Within(kBriefSolve);
    Candidate best = Realise(result, result.proven() ? brief : budget_);
    std::ranges::copy(result.warnings, std::back_inserter(best.optimum.summary.warnings));
    return best;
  }

  // Whether the candidate keeps a narrower `max_delay` than that under which its routes were
  // chosen.
  bool Narrows(const Candidate& candidate) const {
    return graft_ && candidate.optimum.summary.max_delay < start_.summary.max_delay;
  }

 private:
  // With no progress.
  Budget Within(Clock::duration time) const {
    return {std::min(budget_.deadline, Clock::now() + time), budget_.threads, budget_.stop};
  }

  Optimum Solve(RoutedDay& day, const rail::Settings& settings, Budget& budget, Lead lead) {
    lead.routes_open = true;
    const auto report = [&](const Optimum& interim) { Report(day, Claim(day, interim)); };
    return Claim(day, Optimise(day.instance(), day.situation(), settings, budget, report, lead));
  }

  void Report(RoutedDay& day, const Optimum& optimum) {
    if (CostOf(day, optimum) >= reported_) return;
    reported_ = CostOf(day, optimum);
    on_progress_(day, optimum);
    budget_.next_progress = Clock::now() + budget_.progress_interval;
  }

  // Turns what is known of the day's routes into what is known of all.
  Optimum Claim(RoutedDay& day, Optimum optimum) const {
    rail::Summary& summary = optimum.summary;
    const Cost cost = CostOf(day, optimum);
    const Cost elsewhere = &day == &day_ ? elsewhere_ : Cost();
    if (elsewhere < cost) summary.proved_by.reset();
    summary.lower_bound = std::min(summary.lower_bound, elsewhere.tier(0));
    // That bound is not for a schedule that keeps fewer demands, or a wider limit.
    if (cost < everywhere_ || summary.max_delay > start_.summary.max_delay) return optimum;
    summary.lower_bound = std::max(summary.lower_bound, everywhere_.tier(0));
    if (cost == everywhere_ && bounded_by_) summary.proved_by = bounded_by_;
    return optimum;
  }

  Candidate Stay(Budget& budget) {
    return {{},
            Solve(day_, settings_, budget,
                  {.plan = day_.instance().PlanAfter(start_.solution), .author = start_.author})};
  }

  Cost TrueCost(Cost cost) const {
    return graft_->TrueCost(cost) + offer_.DiversionCostsBeside(branches_);
  }

  void TakeBound(const engine::NetworkResult& result) {
    const Cost bound = TrueCost(std::min(result.bound, result.cost));
    if (bound < everywhere_) return;
    everywhere_ = bound;
    bounded_by_ = ToMethod(result.bounded_by);
  }

  // Pauses when progress is first due, since the network tells only of what improves.
  engine::NetworkResult Search() {
    // The rest is for the orders on the routes chosen, and for solving again if a connection drops.
    const int tenths = day_.timetable().connections.empty() ? 9 : 7;
    const Clock::time_point deadline =
        Clock::now() + (budget_.deadline - Clock::now()) * tenths / 10;
    engine::Plan plan = graft_->OnTrunks(offer_.Extend(day_.instance().PlanAfter(start_.solution)));
    engine::NetworkOptions options{
        .deadline = std::min(deadline, std::max(budget_.next_progress, Clock::now() + kBriefSolve)),
        .plan = &plan,
        .method = ToEngine(settings_.method),
        .threads = budget_.threads,
        .stop = budget_.stop,
        .progress_interval = budget_.progress_interval};
    engine::NetworkResult first = SolveNetwork(graft_->problem(), options);
    if (!first.plan || first.proven() || options.deadline == deadline || !budget_.left())
      return first;

    options.on_progress = [&](const engine::NetworkResult& interim) {
      if (TrueCost(interim.cost) >= reported_) return;
      Budget none = Within({});
      Candidate candidate = Realise(interim, none);
      Report(candidate.other ? *candidate.other : day_, candidate.optimum);
    };
    options.on_progress(first);
    options.plan = &*first.plan;
    options.deadline = deadline;
    engine::NetworkResult second = SolveNetwork(graft_->problem(), options);
    if (second.cost == first.cost) second.found_by = first.found_by;
    return second;
  }

  // Solves on the result's routes, from its plan, which brings back what published orders and
  // tracks it has changed to no purpose.
  Candidate Realise(const engine::NetworkResult& result, Budget& budget) {
    if (!result.plan) return Stay(budget);
    TakeBound(result);
    const Cost gain = CostOf(day_, start_) - TrueCost(result.cost);
    if (gain <= Cost()) return Stay(budget);
    engine::Solution solution;
    std::vector<rail::Route> routes;
    for (engine::TrainId train = 0; train < offer_.copies().begin; ++train) {
      engine::Run& run = solution.runs.emplace_back(graft_->RunOf(train, *result.plan));
      routes.push_back(offer_.RouteOf(std::exchange(run.train, train)));
    }
    if (routes == rail::RoutesOf(day_.timetable()))
      return {{},
              Solve(day_, settings_, budget,
                    {.plan = day_.instance().PlanAfter(solution), .author = result.found_by})};
    if (!IsWorthwhile(gain, settings_)) {
      Candidate same = Stay(budget);
      same.optimum.summary.warnings.emplace_back(
          "the published routes stay, since changing them would save less than the minimum gain");
      return same;
    }
    Candidate rerouted{day_.On(routes)};
    if (!rerouted.other) return Stay(budget);
    rail::Settings whole = settings_;
    whole.minimum_gain = 0;
    rerouted.optimum =
        Solve(*rerouted.other, whole, budget,
              {.plan = rerouted.other->instance().PlanAfter(solution), .author = result.found_by});
    const bool better =
        std::pair(rerouted.optimum.summary.max_delay, CostOf(*rerouted.other, rerouted.optimum)) <
        std::pair(start_.summary.max_delay, CostOf(day_, start_));
    return better ? std::move(rerouted) : Stay(budget);
  }

  RoutedDay& day_;
  const rail::Settings& settings_;
  Budget& budget_;
  const Listener& on_progress_;
  Offer offer_;
  Cost elsewhere_;   // A bound on the schedules that take any option.
  Cost everywhere_;  // A bound on all schedules.
  std::optional<rail::Method> bounded_by_;
  Optimum start_;
  std::vector<Branch> branches_;
  std::optional<Graft> graft_;
  Cost reported_ = Cost::Infinite();
};

}  // namespace

Optimum OptimiseWithRoutes(RoutedDay& day, const rail::Settings& settings, Budget& budget,
                           const Listener& on_progress) {
  while (true) {
    std::vector<Option> options = day.Options();
    if (options.empty()) {
      return Optimise(day.instance(), day.situation(), settings, budget,
                      [&](const Optimum& interim) { on_progress(day, interim); });
    }
    Choice choice(day, std::move(options), settings, budget, on_progress);
    Candidate best = choice.Run();
    const bool again = best.other && !best.optimum.summary.proved_by && choice.Narrows(best);
    if (best.other) day = *std::move(best.other);
    // The bound over all routes is one sum, which does not fall apart by trains.
    if (!best.optimum.summary.proved_by) best.optimum.proven.reset();
    if (best.optimum.solution.cost + day.instance().formulation().DiversionCosts() > Cost()) {
      std::vector<engine::TrainId>& all =
          best.optimum.coupled.emplace_back(day.timetable().trains.size());
      std::iota(all.begin(), all.end(), 0);
    }
    if (!again || !budget.left()) return std::move(best.optimum);
  }
}

}  // namespace meetpass::day
