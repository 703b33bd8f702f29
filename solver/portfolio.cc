#include "solver/portfolio.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <memory>
#include <utility>

#include "solver/cbc/conflict_generation.h"
#include "solver/milp/worker.h"
#include "solver/reference/reference.h"
#include "solver/search/search.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;

// Most searches end sooner than a thread and a worker could be started and stopped.
constexpr std::chrono::milliseconds kHeadStart(10);

int AvailableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// Further threads, each on a copy of the workspace, that stop when the crew goes out of scope.
class Crew {
 public:
  using Job = std::function<void(solver::ConflictFinder&, const solver::KeepGoing&)>;

  explicit Crew(const Portfolio::Task& task) : task_(task) {}
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew() { dismissed_ = true; }

  void Start(Job job) {
    auto workspace = std::make_unique<solver::Workspace>(task_.finder.workspace());
    workspace->Undo(task_.root.mark);
    running_.push_back(std::async(std::launch::async,
                                  [this, job = std::move(job), workspace = std::move(workspace)] {
                                    solver::ConflictFinder finder(*workspace);
                                    job(finder, [this] { return !dismissed_; });
                                  }));
  }

  // Stops the threads, and throws what they threw.
  void Dismiss() {
    dismissed_ = true;
    for (auto& thread : running_) thread.get();
  }

 private:
  const Portfolio::Task& task_;
  std::atomic<bool> dismissed_ = false;
  std::vector<std::future<void>> running_;  // Each waits for its thread when destroyed.
};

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
  Crew crew(task);
  const Clock::time_point call_time = Clock::now() + kHeadStart;
  bool called = false;
  const auto call_crew = [&] {
    const int threads = task.threads > 0 ? task.threads : AvailableCores();
    for (int thread = 1; thread < threads; ++thread) {
      if (thread == 1 && task.method == rail::Method::kAuto) {
        crew.Start([&](auto& finder, const auto& keep_going) { RunCbc(task, finder, keep_going); });
      } else {
        crew.Start([&](auto& finder, const auto& keep_going) { search.Run(finder, keep_going); });
      }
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
