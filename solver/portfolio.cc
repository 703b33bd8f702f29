#include "solver/portfolio.h"

#include <functional>
#include <memory>
#include <utility>

#include "solver/cbc/conflict_generation.h"
#include "solver/crew.h"
#include "solver/improver.h"
#include "solver/milp/worker.h"
#include "solver/reference/reference.h"
#include "solver/search/keep_orders.h"
#include "solver/search/search.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;

// Most searches end sooner than a thread and a worker could be started and stopped.
constexpr std::chrono::milliseconds kHeadStart(10);
// For so long every thread seeks the proof. Then half of them turn to better solutions.
constexpr std::chrono::milliseconds kExactTime(100);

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

// Works on the board's best solution for as long as it is wanted.
void Improve(const Portfolio::Task& task, solver::ConflictFinder& finder, int seed,
             const solver::KeepGoing& keep_going) {
  const solver::Workspace& workspace = finder.workspace();
  const solver::Layout layout(workspace.problem(), &workspace.plan());
  solver::Path path(finder, task.root);
  solver::Improver improver(layout, workspace.plan(), task.board, task.method, seed,
                            [&](const solver::Plan& plan, solver::Author author) {
                              if (auto solution = solver::Replay(path, plan)) {
                                task.board.Offer(*std::move(solution), author);
                              }
                            });
  while (keep_going() && improver.Step(task.deadline, keep_going)) {
  }
}

}  // namespace

void Portfolio::Run(const Task& task) {
  if (task.method == rail::Method::kCbc || task.method == rail::Method::kReference) {
    RunCbc(task, task.finder, task.keep_going);
    // With the proof in hand, the search only settles ties.
    if (!task.board.closed()) return;
  }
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
  solver::Crew crew;
  const Clock::time_point call_time = Clock::now() + kHeadStart;
  const Clock::time_point improving_time = call_time + kExactTime;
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
        if (keep_going() && !task.board.closed()) Improve(task, finder, thread, keep_going);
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
