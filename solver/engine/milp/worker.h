#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <stdexcept>

#include "solver/engine/milp/model.h"

namespace meetpass::milp {

// The worker cannot be started, or keeps dying.
class WorkerError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Solves a model with CBC in a process of its own, because CBC can abort and can overrun its time
// limit. The program is $MEETPASS_CBC_WORKER, else `meetpass-cbc-worker` beside the running one or
// on the PATH. An idle worker is kept warm for the next call; one that dies is replaced and the
// model tried again. When `keep_going` says stop, the worker is killed and the result is empty.
// Thread-safe.
Result Solve(const Model& model, Options options, std::chrono::steady_clock::time_point deadline,
             const std::function<bool()>& keep_going);

// How many of this process's workers have died of themselves.
std::int64_t WorkerDeaths();

}  // namespace meetpass::milp
