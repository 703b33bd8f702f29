#include "solver/engine/portfolio/network.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "solver/engine/annealing/annealer.h"
#include "solver/engine/annealing/layout.h"
#include "solver/engine/milp/worker.h"
#include "solver/engine/portfolio/improver.h"
#include "solver/engine/portfolio/portfolio.h"
#include "solver/engine/routing/folding.h"
#include "solver/engine/routing/route_tree.h"

namespace meetpass::engine {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kLeastTurn(50);
constexpr std::chrono::seconds kOpening(1);
constexpr double kLeastProvingShare = 0.03;
constexpr double kMostProvingShare = 0.75;

class NetworkSolve {
 public:
  NetworkSolve(const Problem& problem, const NetworkOptions& options)
      : options_(options),
        folding_(problem, options.plan),
        problem_(folding_.problem()),
        plan_(options.plan != nullptr ? folding_.Fold(*options.plan) : EmptyPlan(problem_)),
        layout_(problem_, &plan_),
        incumbent_(std::reduce(layout_.floors.begin(), layout_.floors.end())) {
    if (options.plan != nullptr) Publish(plan_, Author::kPropagation);
  }

  NetworkResult Run() {
    const int threads = ThreadsFor(options_.threads);
    ThreadGroup group;
    for (int thread = 1; thread < threads && !incumbent_.closed(); ++thread) {
      group.Start([this, thread](const KeepGoing& wanted) {
        Work(thread, thread == 1, [&] { return wanted() && InTime(); });
      });
    }
    Work(0, threads == 1, [this] {
      Report();
      return InTime();
    });
    group.Join();
    return Result();
  }

 private:
  bool InTime() const {
    return Clock::now() < options_.deadline && !options_.stop.stop_requested() &&
           !incumbent_.closed();
  }

  void Publish(const Plan& plan, Author author) {
    incumbent_.Offer(SolutionOf(problem_, plan), author);
  }

  void Work(int thread, bool proves, const KeepGoing& keep_going) {
    std::seed_seq seeds = {options_.seed, static_cast<std::uint32_t>(thread)};
    std::mt19937 random(seeds);
    std::optional<Construction> construction(std::in_place, layout_, random());
    std::optional<Improver> improver;
    const Improver::Helpers helpers = {.search = options_.method != Method::kCbc,
                                       .cbc = options_.method != Method::kSearch};
    // Each kind of work puts the other in credit, and the one that is in credit goes next.
    std::chrono::duration<double> credit(0);
    while (keep_going()) {
      const Clock::time_point began = Clock::now();
      if (proves && credit.count() > 0) {
        Prove(keep_going);
        credit -= (Clock::now() - began) * (1 - ProvingShare());
        continue;
      }
      if (incumbent_.cost() == Cost::Infinite()) {
        if (const auto plan = construction->Attempt(keep_going)) Publish(*plan, Author::kGreedy);
      } else {
        construction.reset();
        if (!improver) {
          improver.emplace(layout_, plan_, incumbent_, helpers, random(),
                           [this](const Plan& plan, Author author) { Publish(plan, author); });
        }
        improver->Step(options_.deadline, keep_going);
      }
      credit += (Clock::now() - began) * ProvingShare();
    }
  }

  // Of one thread's time. A proof is the likelier, the nearer the bound has come.
  double ProvingShare() const {
    const Incumbent::Standing standing = incumbent_.standing();
    if (!standing.best || Clock::now() < began_ + kOpening) return 0.5;
    return std::max(kLeastProvingShare, kMostProvingShare * std::pow(1 - standing.gap(), 3));
  }

  // Turns grow longer, since CBC begins each nearly afresh.
  void Prove(const KeepGoing& keep_going) {
    if (!tree_) tree_.emplace(layout_, plan_, incumbent_);
    const Clock::time_point now = Clock::now();
    try {
      tree_->Run(prover_, now + kLeastTurn + (now - began_) / 16, keep_going);
    } catch (const milp::WorkerError& error) {
      incumbent_.Warn(error.what());
      prover_ = Author::kSearch;
    }
  }

  NetworkResult Result() const {
    const Incumbent::Standing standing = incumbent_.standing();
    NetworkResult result{.cost = standing.cost,
                         .bound = std::min(standing.bound, standing.cost),
                         .found_by = standing.found_by,
                         .bounded_by = standing.bounded_by,
                         .gains = incumbent_.gains(),
                         .warnings = incumbent_.warnings()};
    if (standing.best) result.plan = folding_.Unfold(PlanAfter(problem_, *standing.best, plan_));
    return result;
  }

  void Report() {
    if (!options_.on_progress || Clock::now() < next_report_) return;
    const Incumbent::Standing standing = incumbent_.standing();
    if (!standing.best || std::pair(standing.cost, standing.bound) == reported_) return;
    reported_ = {standing.cost, standing.bound};
    options_.on_progress(Result());
    next_report_ = Clock::now() + options_.progress_interval;
  }

  const NetworkOptions& options_;
  const Folding folding_;
  const Problem& problem_;
  const Plan plan_;
  const Layout layout_;
  Incumbent incumbent_;
  const Clock::time_point began_ = Clock::now();
  // One thread's.
  std::optional<RouteTree> tree_;
  Author prover_ = options_.method == Method::kCbc ? Author::kCbc : Author::kSearch;
  // The caller's.
  Clock::time_point next_report_;
  std::pair<Cost, Cost> reported_ = {Cost::Infinite(), Cost()};
};

}  // namespace

NetworkResult SolveNetwork(const Problem& problem, const NetworkOptions& options) {
  return NetworkSolve(problem, options).Run();
}

}  // namespace meetpass::engine
