#include "solver/network.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/annealing/construction.h"
#include "solver/annealing/layout.h"
#include "solver/crew.h"
#include "solver/improver.h"
#include "solver/milp/worker.h"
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

constexpr std::chrono::milliseconds kProvingTurn(50);

class NetworkSolve {
 public:
  NetworkSolve(const solver::Problem& problem, const NetworkOptions& options)
      : options_(options),
        folding_(problem),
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
    const std::uint32_t seed = options_.seed * 1000 + thread;
    solver::Construction construction(layout_, seed);
    solver::Improver improver(layout_, plan_, board_, options_.method, seed,
                              [this](const Plan& plan, Author author) { Publish(plan, author); });
    std::optional<solver::RouteTree> tree;
    if (proves) tree.emplace(layout_, plan_, board_);
    Author prover = options_.method == rail::Method::kCbc ? Author::kCbc : Author::kSearch;
    Clock::time_point next_proving;
    while (keep_going()) {
      if (board_.cost() < Cost::Infinite()) {
        improver.Step(keep_going);
      } else if (const std::optional<Plan> plan = construction.Attempt(keep_going)) {
        Publish(*plan, Author::kGreedy);
      }
      while (tree && Clock::now() >= next_proving && keep_going()) {
        const Clock::time_point began = Clock::now();
        if (next_proving == Clock::time_point()) next_proving = began;
        try {
          tree->Run(prover, began + kProvingTurn, keep_going);
        } catch (const milp::WorkerError& error) {
          board_.Warn(error.what());
          prover = Author::kSearch;
        }
        next_proving += std::chrono::duration_cast<Clock::duration>((Clock::now() - began) * 4.0) +
                        std::chrono::milliseconds(1);
      }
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
  Clock::time_point next_report_;
  std::pair<Cost, Cost> reported_ = {Cost::Infinite(), Cost()};
};

}  // namespace

NetworkResult SolveNetwork(const solver::Problem& problem, const NetworkOptions& options) {
  return NetworkSolve(problem, options).Run();
}

}  // namespace meetpass
