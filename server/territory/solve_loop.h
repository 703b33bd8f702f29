#pragma once

#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>

#include "server/territory/day.h"
#include "server/territory/publisher.h"
#include "server/territory/solver.h"
#include "server/territory/work_queue.h"

namespace meetpass::server {

// The thread that keeps one day's schedule up with its events, settings and clock. Thread-safe.
class SolveLoop {
 public:
  // Carries on from the day's latest schedule, and solves at once if that is unfinished or lags
  // behind its events, its settings or its clock. `solver` is the one that found that schedule, or
  // null after a restart. `timer` cuts solves short.
  SolveLoop(Publisher& publisher, WorkQueue& timer, SolverFactory make_solver,
            std::unique_ptr<Solver> solver, const Day& day);
  // Stops a running solve and publishes its best.
  ~SolveLoop();

  // Never waits. A running solve gets a short grace, and the next takes all that has come.
  void Update(const Events& events, const VersionedSettings& settings);

 private:
  void Run();
  // Waits for a reason to solve, and takes in what has come. Nothing once the loop is to end.
  std::optional<std::stop_token> NextSolve();
  // Tells an idle solver the time. True if that calls for a solve.
  bool Tick();
  void Resume();
  Draft Solve(const std::stop_token& stop);
  void ReportFailure(const std::string& cause);
  void Publish(Draft& draft);
  void PublishPersistently(Draft draft);
  const std::string& territory() const { return day_.loaded().message.territory(); }

  Publisher& publisher_;
  WorkQueue& timer_;
  const SolverFactory make_solver_;

  // The loop's own.
  Day day_;
  std::unique_ptr<Solver> solver_;
  Coverage given_to_solver_;
  std::optional<rail::Seconds> last_tick_;

  // Shared, under the mutex.
  std::mutex mutex_;
  std::condition_variable changed_;
  Events new_events_;
  VersionedSettings new_settings_;
  std::optional<std::stop_source> running_;
  bool due_;
  bool ending_ = false;

  std::thread thread_;
};

}  // namespace meetpass::server
