#include "server/territory/solver.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "solver/rescheduler.h"

namespace meetpass::server {
namespace {

// Counts a solve as running for as long as it exists.
class RunningSolve {
 public:
  RunningSolve() : among_(++count_) {}
  RunningSolve(const RunningSolve&) = delete;
  RunningSolve& operator=(const RunningSolve&) = delete;
  ~RunningSolve() { --count_; }

  int ShareOf(int cores) const { return std::max(1, cores / among_); }

 private:
  static inline std::atomic<int> count_ = 0;
  const int among_;
};

class ReschedulerSolver final : public Solver {
 public:
  ReschedulerSolver(const std::shared_ptr<const rail::Timetable>& timetable,
                    const rail::Settings& settings, int threads)
      : rescheduler_(timetable, settings), threads_(threads) {}

  void Apply(const rail::Event& event) override { rescheduler_.Apply(event); }
  bool Advance(rail::Seconds wall) override { return rescheduler_.Advance(wall); }
  void Vet(const rail::Event& event) override { rescheduler_.Vet(event); }
  void Configure(const rail::Settings& settings) override { rescheduler_.Configure(settings); }
  std::optional<std::string> Continue(const Standpoint& standpoint) override {
    return rescheduler_.Continue(standpoint);
  }
  rail::Schedule Solve(SolveOptions options) override {
    const RunningSolve running;
    options.threads = threads_ > 0 ? threads_ : running.ShareOf(AvailableCores());
    return rescheduler_.Solve(options);
  }

 private:
  Rescheduler rescheduler_;
  int threads_;
};

}  // namespace

SolverFactory ReschedulerFactory(int threads) {
  return [threads](const auto& timetable, const rail::Settings& settings) {
    return std::make_unique<ReschedulerSolver>(timetable, settings, threads);
  };
}

}  // namespace meetpass::server
