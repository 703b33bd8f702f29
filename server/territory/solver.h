#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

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
  virtual std::optional<std::string> Continue(const Standpoint& standpoint) = 0;
  virtual rail::Schedule Solve(SolveOptions options) = 0;
};

// Thread-safe.
using SolverFactory = std::function<std::unique_ptr<Solver>(
    const std::shared_ptr<const rail::Timetable>&, const rail::Settings&)>;

// Makes Reschedulers that use `threads` cores each. With zero, a solve takes an equal share of all
// cores with those that are running when it begins.
SolverFactory ReschedulerFactory(int threads);

}  // namespace meetpass::server
