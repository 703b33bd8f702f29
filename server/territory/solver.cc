#include "server/territory/solver.h"

namespace meetpass::server {
namespace {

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
    options.threads = threads_;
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

void ResumeFrom(Solver& solver, const Draft& published, std::span<const rail::Event> events,
                bool wall_clock) {
  for (const rail::Event& event : events.first(published.coverage.events)) solver.Apply(event);
  const rail::Schedule schedule = published.ToSchedule();
  if (wall_clock && published.wall_clock && schedule.now) solver.Advance(*schedule.now);
  solver.Resume(schedule);
}

}  // namespace meetpass::server
