#include "solver/portfolio/crew.h"

#include <sched.h>

#include <utility>

namespace meetpass::solver {

int ThreadsFor(int wanted) {
  if (wanted > 0) return wanted;
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void Crew::Start(std::function<void(const KeepGoing&)> job) {
  running_.push_back(std::async(
      std::launch::async, [this, job = std::move(job)] { job([this] { return !dismissed_; }); }));
}

void Crew::Dismiss() {
  dismissed_ = true;
  for (auto& thread : running_) thread.get();
}

}  // namespace meetpass::solver
