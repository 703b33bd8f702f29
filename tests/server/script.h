#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "server/territory/solver.h"

namespace meetpass::test {

// Directs solvers that simply shift a disturbed train, heedless of the others, and that stall or
// fail when told to. Thread-safe.
class Script {
 public:
  enum class Pace : std::uint8_t {
    kQuick,
    kUntilStopped,  // Reports progress, and goes on until it is stopped or the pace changes.
    kDeaf,          // Reports progress, and goes on until the pace changes.
  };

  server::SolverFactory factory();

  void SetPace(const std::string& territory, Pace pace);
  // What the solvers were asked since the last call: "new", "apply", "configure", "resume",
  // "vet", "solve".
  std::vector<std::string> TakeCalls();

  std::atomic<int> solves_to_fail = 0;
  std::atomic<bool> refuse_to_resume = false;
  std::atomic<bool> vetting_stalls = false;           // Notify after clearing it.
  std::atomic<bool> advance_calls_for_solve = false;  // The next one only.
  std::atomic<rail::Seconds> wall = -1;               // As a solver last heard it.

 private:
  class ScriptedSolver;

  void Record(const std::string& call);

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::string, Pace> paces_;
  std::vector<std::string> calls_;
};

}  // namespace meetpass::test
