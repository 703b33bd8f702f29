#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"

namespace meetpass::engine {

// `wanted`, or if that is zero, the number of cores that the process may use.
int ThreadsFor(int wanted);

// Further threads, which stop when the group goes out of scope.
class ThreadGroup {
 public:
  ThreadGroup() = default;
  ThreadGroup(const ThreadGroup&) = delete;
  ThreadGroup& operator=(const ThreadGroup&) = delete;
  ~ThreadGroup() { stopping_ = true; }

  void Start(std::function<void(const KeepGoing&)> job);
  // Stops the threads, and throws what they threw.
  void Join();

 private:
  std::atomic<bool> stopping_ = false;
  std::vector<std::future<void>> running_;  // Each waits for its thread when destroyed.
};

// Runs a method, or several side by side. Not thread-safe.
class Portfolio {
 public:
  struct Task {
    Method method;
    int threads;  // Zero for all that are available.
    std::chrono::steady_clock::time_point deadline;
    ConflictFinder& finder;  // On a workspace that stands at the root.
    const Root& root;
    Incumbent& incumbent;
    const KeepGoing& keep_going;  // Asked on the calling thread only.
  };

  // Returns when the incumbent is proven or `keep_going` says stop. If CBC fails, the incumbent
  // gets a warning and keeps what it has.
  void Run(const Task& task);

  // The conflicts from which CBC starts. Each run of it leaves its own here.
  std::vector<Disjunction>& conflicts() { return conflicts_; }

 private:
  void RunCbc(const Task& task, ConflictFinder& finder, const KeepGoing& keep_going);
  void RunSearch(const Task& task);

  std::vector<Disjunction> conflicts_;
};

}  // namespace meetpass::engine
