#include "solver/portfolio/network.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "solver/annealing/construction.h"
#include "solver/annealing/layout.h"
#include "solver/milp/worker.h"
#include "solver/portfolio/crew.h"
#include "solver/portfolio/improver.h"
#include "solver/routing/folding.h"
#include "solver/routing/route_tree.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;
using solver::Author;
using solver::Board;
using solver::Cost;
using solver::KeepGoing;
using solver::Plan;

constexpr std::chrono::milliseconds kLeastTurn(50);
constexpr std::chrono::seconds kOpening(1);
constexpr double kLeastProvingShare = 0.03;
constexpr double kMostProvingShare = 0.75;

class NetworkSolve {
 public:
  NetworkSolve(const solver::Problem& problem, const NetworkOptions& options)
      : options_(options),
        folding_(problem, options.plan),
        problem_(folding_.problem()),
        plan_(options.plan != nullptr ? folding_.Fold(*options.plan) : EmptyPlan(problem_)),
        layout_(problem_, &plan_),
        board_(std::reduce(layout_.floors.begin(), layout_.floors.end())) {
    if (options.plan != nullptr) Publish(plan_, Author::kPropagation);
  }

  NetworkResult Run() {
    const int threads = solver::ThreadsFor(options_.threads);
    solver::Crew crew;
    for (int thread = 1; thread < threads && !board_.closed(); ++thread) {
      crew.Start([this, thread](const KeepGoing& wanted) {
        Work(thread, thread == 1, [&] { return wanted() && InTime(); });
      });
    }
    Work(0, threads == 1, [this] {
      Report();
      return InTime();
    });
    crew.Dismiss();
    return Result();
  }

 private:
  bool InTime() const {
    return Clock::now() < options_.deadline && !options_.stop.stop_requested() && !board_.closed();
  }

  void Publish(const Plan& plan, Author author) {
    board_.Offer(SolutionOf(problem_, plan), author);
  }

  void Work(int thread, bool proves, const KeepGoing& keep_going) {
    std::seed_seq seeds = {options_.seed, static_cast<std::uint32_t>(thread)};
    std::mt19937 random(seeds);
    std::optional<solver::Construction> construction(std::in_place, layout_, random());
    std::optional<solver::Improver> improver;
    const solver::Improver::Helpers helpers = {.search = options_.method != rail::Method::kCbc,
                                               .cbc = options_.method != rail::Method::kSearch};
    // Each kind of work puts the other in credit, and the one that is in credit goes next.
    std::chrono::duration<double> credit(0);
    while (keep_going()) {
      const Clock::time_point began = Clock::now();
      if (proves && credit.count() > 0) {
        Prove(keep_going);
        credit -= (Clock::now() - began) * (1 - ProvingShare());
        continue;
      }
      if (board_.cost() == Cost::Infinite()) {
        if (const auto plan = construction->Attempt(keep_going)) Publish(*plan, Author::kGreedy);
      } else {
        construction.reset();
        if (!improver) {
          improver.emplace(layout_, plan_, board_, helpers, random(),
                           [this](const Plan& plan, Author author) { Publish(plan, author); });
        }
        improver->Step(options_.deadline, keep_going);
      }
      credit += (Clock::now() - began) * ProvingShare();
    }
  }

  // Of one thread's time. A proof is the likelier, the nearer the bound has come.
  double ProvingShare() const {
    const Board::Standing standing = board_.standing();
    if (!standing.best || Clock::now() < began_ + kOpening) return 0.5;
    return std::max(kLeastProvingShare, kMostProvingShare * std::pow(1 - standing.gap(), 3));
  }

  // Turns grow longer, since CBC begins each nearly afresh.
  void Prove(const KeepGoing& keep_going) {
    if (!tree_) tree_.emplace(layout_, plan_, board_);
    const Clock::time_point now = Clock::now();
    try {
      tree_->Run(prover_, now + kLeastTurn + (now - began_) / 16, keep_going);
    } catch (const milp::WorkerError& error) {
      board_.Warn(error.what());
      prover_ = Author::kSearch;
    }
  }

  NetworkResult Result() const {
    const Board::Standing standing = board_.standing();
    NetworkResult result{.cost = standing.cost,
                         .bound = std::min(standing.bound, standing.cost),
                         .found_by = standing.found_by,
                         .bounded_by = standing.bounded_by,
                         .gains = board_.gains(),
                         .warnings = board_.warnings()};
    if (standing.best) result.plan = folding_.Unfold(PlanAfter(problem_, *standing.best, plan_));
    return result;
  }

  void Report() {
    if (!options_.on_progress || Clock::now() < next_report_) return;
    const Board::Standing standing = board_.standing();
    if (!standing.best || std::pair(standing.cost, standing.bound) == reported_) return;
    reported_ = {standing.cost, standing.bound};
    options_.on_progress(Result());
    next_report_ = Clock::now() + options_.progress_interval;
  }

  const NetworkOptions& options_;
  const solver::Folding folding_;
  const solver::Problem& problem_;
  const Plan plan_;
  const solver::Layout layout_;
  Board board_;
  const Clock::time_point began_ = Clock::now();
  // One thread's.
  std::optional<solver::RouteTree> tree_;
  Author prover_ = options_.method == rail::Method::kCbc ? Author::kCbc : Author::kSearch;
  // The caller's.
  Clock::time_point next_report_;
  std::pair<Cost, Cost> reported_ = {Cost::Infinite(), Cost()};
};

}  // namespace

NetworkResult SolveNetwork(const solver::Problem& problem, const NetworkOptions& options) {
  return NetworkSolve(problem, options).Run();
}

}  // namespace meetpass
