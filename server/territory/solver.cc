#include "server/territory/solver.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "solver/rescheduler.h"

namespace meetpass::server {
namespace {

// Counts a solve as running for as long as it exists.
class Running {
 public:
  Running() : among_(++count_) {}
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() { --count_; }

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
  void Resume(const rail::Schedule& published) override { rescheduler_.Resume(published); }
  rail::Schedule Solve(SolveOptions options) override {
    const Running running;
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

ResumedSolver ResumeSolver(const SolverFactory& make_solver, const rail::Settings& settings,
                           const Draft& published, std::span<const rail::Event> events,
                           bool wall_clock) {
  std::unique_ptr<Solver> solver = make_solver(published.loaded->timetable, settings);
  try {
    for (const rail::Event& event : events.first(published.coverage.events)) solver->Apply(event);
    const rail::Schedule schedule = published.ToSchedule();
    if (wall_clock && published.wall_clock && schedule.now) solver->Advance(*schedule.now);
    solver->Resume(schedule);
  } catch (const std::exception& error) {
    return {make_solver(published.loaded->timetable, settings), 0, error.what()};
  }
  return {std::move(solver), published.coverage.events};
}

}  // namespace meetpass::server
