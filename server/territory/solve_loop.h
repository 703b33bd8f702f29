#pragma once

#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "server/territory/day_clock.h"
#include "server/territory/publisher.h"
#include "server/territory/solver.h"
#include "server/territory/work_queue.h"

namespace meetpass::server {

struct VersionedSettings {
  rail::Settings values;
  std::uint64_t version = 0;
};

// The thread that keeps one day's schedule up with its events, settings and clock. Thread-safe.
class SolveLoop {
 public:
  // Carries on from the publisher's latest schedule, and solves at once if that is unfinished or
  // lags behind `events`, which are all of the day's, `settings` or the clock. `solver` is the one
  // that found that schedule, or null after a restart. `timer` cuts solves short.
  SolveLoop(Publisher& publisher, WorkQueue& timer, SolverFactory make_solver,
            std::unique_ptr<Solver> solver, std::vector<rail::Event> events,
            const VersionedSettings& settings, std::optional<DayClock> clock);
  // Stops a running solve and publishes its best.
  ~SolveLoop();

  // Neither waits. A running solve gets a short grace, and the next takes all that has come.
  void Add(const rail::Event& event);
  void Configure(const VersionedSettings& settings);

 private:
  void Wake(std::unique_lock<std::mutex> lock);
  void Run();
  // Waits for a reason to solve, and takes in what has come. Nothing once the loop is to end.
  std::optional<std::stop_token> NextSolve();
  // Tells an idle solver the time. True if that calls for a solve.
  bool Tick();
  void Resume();
  Draft Solve(const std::stop_token& stop);
  void ReportFailure(const std::string& cause);
  void PublishPersistently(const Draft& draft);
  Coverage coverage() const { return {day_, events_.size(), settings_.version}; }

  Publisher& publisher_;
  WorkQueue& timer_;
  const SolverFactory make_solver_;
  const std::optional<DayClock> clock_;

  // The loop's own.
  Draft published_;
  const DayId day_;
  std::vector<rail::Event> events_;
  VersionedSettings settings_;
  std::unique_ptr<Solver> solver_;
  Coverage given_to_solver_;
  std::optional<rail::Seconds> last_tick_;

  // Shared, under the mutex.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<rail::Event> new_events_;
  VersionedSettings new_settings_;
  std::optional<std::stop_source> running_;
  bool due_;
  bool ending_ = false;

  std::thread thread_;
};

}  // namespace meetpass::server
