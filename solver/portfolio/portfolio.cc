#include "solver/portfolio/portfolio.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "solver/cbc/conflict_generation.h"
#include "solver/milp/worker.h"
#include "solver/portfolio/crew.h"
#include "solver/portfolio/improver.h"
#include "solver/reference/reference.h"
#include "solver/search/keep_orders.h"
#include "solver/search/search.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;

// Most searches end sooner than a thread and a worker could be started and stopped.
constexpr std::chrono::milliseconds kHeadStart(10);
// For so long every thread seeks the proof. Then half of them turn to better solutions.
constexpr std::chrono::milliseconds kExactTime(200);
// So much of the annealing's work takes about as long as one probe of the search.
constexpr double kWorkPerProbe = 64;
constexpr double kLeastGap = 0.01;

// Starts a job on a copy of the workspace that stands at the root.
void Start(solver::Crew& crew, const Portfolio::Task& task,
           std::function<void(solver::ConflictFinder&, const solver::KeepGoing&)> job) {
  auto workspace = std::make_shared<solver::Workspace>(task.finder.workspace());
  workspace->Undo(task.root.mark);
  crew.Start([job = std::move(job), workspace](const solver::KeepGoing& keep_going) {
    solver::ConflictFinder finder(*workspace);
    job(finder, keep_going);
  });
}

// An improver whose plans are worked out anew on a workspace, which must be at the root.
class ChainImprover {
 public:
  ChainImprover(const Portfolio::Task& task, solver::ConflictFinder& finder,
                solver::Improver::Helpers helpers, int seed)
      : layout_(finder.workspace().problem(), &finder.workspace().plan()),
        improver_(layout_, finder.workspace().plan(), task.board, helpers, seed,
                  [&](const solver::Plan& plan, solver::Author author) {
                    solver::Path path(finder, task.root);
                    if (auto solution = solver::Replay(path, plan)) {
                      task.board.Offer(*std::move(solution), author);
                    }
                  }) {}

  bool Step(Clock::time_point deadline, const solver::KeepGoing& keep_going) {
    return improver_.Step(deadline, keep_going);
  }
  std::int64_t work() const { return improver_.work(); }

 private:
  solver::Layout layout_;
  solver::Improver improver_;
};

// The search, with the annealing in turns that are counted, not timed, so that runs repeat.
void RunAlone(const Portfolio::Task& task) {
  std::optional<ChainImprover> improver;
  const auto anneal = [&] {
    if (!improver) improver.emplace(task, task.finder, solver::Improver::Helpers(), 0);
    const std::int64_t before = improver->work();
    improver->Step(Clock::time_point::max(), task.keep_going);
    // The nearer the proof, the more its work is counted as, and the less of it there is.
    const double gap = std::max(task.board.standing().gap(), kLeastGap);
    return std::llround(static_cast<double>(improver->work() - before) / (kWorkPerProbe * gap));
  };
  solver::Search(task.finder.workspace(), task.root, task.board)
      .Run(task.finder, task.keep_going, anneal);
}

}  // namespace

void Portfolio::Run(const Task& task) {
  if (task.method == rail::Method::kCbc || task.method == rail::Method::kReference) {
    RunCbc(task, task.finder, task.keep_going);
    // With the proof in hand, the search only settles ties.
    if (!task.board.closed()) return;
  }
  if (solver::ThreadsFor(task.threads) == 1) return RunAlone(task);
  RunSearch(task);
}

void Portfolio::RunCbc(const Task& task, solver::ConflictFinder& finder,
                       const solver::KeepGoing& keep_going) {
  try {
    if (task.method == rail::Method::kReference) {
      RunReference(finder, task.root, task.board, task.deadline, keep_going);
    } else {
      RunConflictGeneration(finder, task.root, task.board, conflicts_, task.deadline, keep_going);
    }
  } catch (const milp::WorkerError& error) {
    task.board.Warn(error.what());
  }
}

void Portfolio::RunSearch(const Task& task) {
  solver::Search search(task.finder.workspace(), task.root, task.board);
  const Clock::time_point call_time = Clock::now() + kHeadStart;
  const Clock::time_point improving_time = call_time + kExactTime;
  solver::Crew crew;
  bool called = false;
  const auto call_crew = [&] {
    const int threads = solver::ThreadsFor(task.threads);
    for (int thread = 1; thread < threads; ++thread) {
      Start(crew, task, [&, thread](auto& finder, const auto& keep_going) {
        if (thread % 2 == 0) return search.Run(finder, keep_going);
        const solver::KeepGoing exact = [&] {
          return (Clock::now() < improving_time || !task.board.standing().best) && keep_going();
        };
        if (thread == 1 && task.method == rail::Method::kAuto) {
          RunCbc(task, finder, exact);
        } else {
          search.Run(finder, exact);
        }
        if (!keep_going() || task.board.closed()) return;
        ChainImprover improver(task, finder,
                               {.search = true, .cbc = task.method == rail::Method::kAuto}, thread);
        while (keep_going() && improver.Step(task.deadline, keep_going)) {
        }
      });
    }
  };
  search.Run(task.finder, [&] {
    if (!called && Clock::now() >= call_time) {
      called = true;
      if (!task.board.closed()) call_crew();
    }
    return task.keep_going();
  });
  crew.Dismiss();
}

}  // namespace meetpass
