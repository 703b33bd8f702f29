#include "solver/engine/portfolio/portfolio.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "solver/engine/cbc/conflict_generation.h"
#include "solver/engine/cbc/reference.h"
#include "solver/engine/milp/worker.h"
#include "solver/engine/portfolio/improver.h"
#include "solver/engine/search/keep_orders.h"
#include "solver/engine/search/search.h"

namespace meetpass::engine {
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
void Start(ThreadGroup& group, const Portfolio::Task& task,
           std::function<void(ConflictFinder&, const KeepGoing&)> job) {
  auto workspace = std::make_shared<Workspace>(task.finder.workspace());
  workspace->Undo(task.root.mark);
  group.Start([job = std::move(job), workspace](const KeepGoing& keep_going) {
    ConflictFinder finder(*workspace);
    job(finder, keep_going);
  });
}

// An improver whose plans are worked out anew on a workspace, which must be at the root.
class ChainImprover {
 public:
  ChainImprover(const Portfolio::Task& task, ConflictFinder& finder, Improver::Helpers helpers,
                int seed)
      : layout_(finder.workspace().problem(), &finder.workspace().plan()),
        improver_(layout_, finder.workspace().plan(), task.incumbent, helpers, seed,
                  [&](const Plan& plan, Author author) {
                    Path path(finder, task.root);
                    if (auto solution = Replay(path, plan)) {
                      task.incumbent.Offer(*std::move(solution), author);
                    }
                  }) {}

  bool Step(Clock::time_point deadline, const KeepGoing& keep_going) {
    return improver_.Step(deadline, keep_going);
  }
  std::int64_t work() const { return improver_.work(); }

 private:
  Layout layout_;
  Improver improver_;
};

// The search, with the annealing in turns that are counted, not timed, so that runs repeat.
void RunAlone(const Portfolio::Task& task) {
  std::optional<ChainImprover> improver;
  const auto anneal = [&] {
    if (!improver) improver.emplace(task, task.finder, Improver::Helpers(), 0);
    const std::int64_t before = improver->work();
    improver->Step(Clock::time_point::max(), task.keep_going);
    // The nearer the proof, the more its work is counted as, and the less of it there is.
    const double gap = std::max(task.incumbent.standing().gap(), kLeastGap);
    return std::llround(static_cast<double>(improver->work() - before) / (kWorkPerProbe * gap));
  };
  Search(task.finder.workspace(), task.root, task.incumbent)
      .Run(task.finder, task.keep_going, anneal);
}

}  // namespace

int ThreadsFor(int wanted) {
  if (wanted > 0) return wanted;
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void ThreadGroup::Start(std::function<void(const KeepGoing&)> job) {
  running_.push_back(std::async(
      std::launch::async, [this, job = std::move(job)] { job([this] { return !stopping_; }); }));
}

void ThreadGroup::Join() {
  stopping_ = true;
  for (auto& thread : running_) thread.get();
}

void Portfolio::Run(const Task& task) {
  if (task.method == Method::kCbc || task.method == Method::kReference) {
    RunCbc(task, task.finder, task.keep_going);
    // With the proof in hand, the search only settles ties.
    if (!task.incumbent.closed()) return;
  }
  if (ThreadsFor(task.threads) == 1) return RunAlone(task);
  RunSearch(task);
}

void Portfolio::RunCbc(const Task& task, ConflictFinder& finder, const KeepGoing& keep_going) {
  try {
    if (task.method == Method::kReference) {
      RunReference(finder, task.root, task.incumbent, task.deadline, keep_going);
    } else {
      RunConflictGeneration(finder, task.root, task.incumbent, conflicts_, task.deadline,
                            keep_going);
    }
  } catch (const milp::WorkerError& error) {
    task.incumbent.Warn(error.what());
  }
}

void Portfolio::RunSearch(const Task& task) {
  Search search(task.finder.workspace(), task.root, task.incumbent);
  const Clock::time_point call_time = Clock::now() + kHeadStart;
  const Clock::time_point improving_time = call_time + kExactTime;
  ThreadGroup group;
  bool called = false;
  const auto start_threads = [&] {
    const int threads = ThreadsFor(task.threads);
    for (int thread = 1; thread < threads; ++thread) {
      Start(group, task, [&, thread](auto& finder, const auto& keep_going) {
        if (thread % 2 == 0) return search.Run(finder, keep_going);
        const KeepGoing exact = [&] {
          return (Clock::now() < improving_time || !task.incumbent.standing().best) && keep_going();
        };
        if (thread == 1 && task.method == Method::kAuto) {
          RunCbc(task, finder, exact);
        } else {
          search.Run(finder, exact);
        }
        if (!keep_going() || task.incumbent.closed()) return;
        ChainImprover improver(task, finder, {.search = true, .cbc = task.method == Method::kAuto},
                               thread);
        while (keep_going() && improver.Step(task.deadline, keep_going)) {
        }
      });
    }
  };
  search.Run(task.finder, [&] {
    if (!called && Clock::now() >= call_time) {
      called = true;
      if (!task.incumbent.closed()) start_threads();
    }
    return task.keep_going();
  });
  group.Join();
}

}  // namespace meetpass::engine
