#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "server/territory/publication.h"
#include "solver/rescheduler.h"

namespace meetpass::server {

// What the server needs of a Rescheduler, whose header describes each method. Tests put a solver
// here that stalls or fails when told to.
class Solver {
 public:
  virtual ~Solver() = default;
  virtual void Apply(const rail::Event& event) = 0;
  virtual bool Advance(rail::Seconds wall) = 0;
  virtual void Vet(const rail::Event& event) = 0;
  virtual void Configure(const rail::Settings& settings) = 0;
  virtual void Resume(const rail::Schedule& published) = 0;
  virtual rail::Schedule Solve(SolveOptions options) = 0;
};

// Thread-safe.
using SolverFactory = std::function<std::unique_ptr<Solver>(
    const std::shared_ptr<const rail::Timetable>&, const rail::Settings&)>;

// Makes Reschedulers that use `threads` cores each. With zero, a solve takes an equal share of all
// cores with those that are running when it begins.
SolverFactory ReschedulerFactory(int threads);

struct ResumedSolver {
  std::unique_ptr<Solver> solver;
  std::uint64_t events = 0;  // How many of the day's it has taken.
  // Why it could not go on from the schedule. It then starts from the timetable.
  std::optional<std::string> rejection;
};

// A new solver that stands at a published schedule, with those of the day's events that it covers.
ResumedSolver ResumeSolver(const SolverFactory& make_solver, const rail::Settings& settings,
                           const Draft& published, std::span<const rail::Event> events,
                           bool wall_clock);

}  // namespace meetpass::server
