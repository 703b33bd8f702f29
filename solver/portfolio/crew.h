#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <vector>

#include "solver/core/board.h"

namespace meetpass::solver {

// `wanted`, or if that is zero, the number of cores that the process may use.
int ThreadsFor(int wanted);

// Further threads, which stop when the crew goes out of scope.
class Crew {
 public:
  Crew() = default;
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew() { dismissed_ = true; }

  void Start(std::function<void(const KeepGoing&)> job);
  // Stops the threads, and throws what they threw.
  void Dismiss();

 private:
  std::atomic<bool> dismissed_ = false;
  std::vector<std::future<void>> running_;  // Each waits for its thread when destroyed.
};

}  // namespace meetpass::solver
