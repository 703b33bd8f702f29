#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>

#include "solver/problem/solution.h"
#include "solver/rail/schedule.h"
#include "solver/stage/stage.h"

namespace meetpass {

struct Optimum {
  // Its cost leaves out the tolls of diversions, and the summary does not.
  solver::Solution solution;
  rail::Summary summary;  // All but the figures and the time.
  solver::Author author = solver::Author::kPropagation;
};

// What one solve may spend, and who hears of its progress.
struct Budget {
  using Clock = std::chrono::steady_clock;

  Clock::time_point deadline;
  int threads = 0;
  std::stop_token stop;
  // When the next progress is wanted, if it is better than the last.
  Clock::time_point next_progress = Clock::time_point::max();
  std::chrono::milliseconds progress_interval{0};
  // As in SolveOptions.
  std::chrono::milliseconds patience{1000};

  bool left() const { return Clock::now() < deadline && !stop.stop_requested(); }
};

// What the choice of routes tells a solve on one of them.
struct Lead {
  bool routes_open = false;
  std::optional<solver::Plan> plan;  // To start from, besides the fallback.
  solver::Author author = solver::Author::kPropagation;
};

rail::Method ToMethod(solver::Author author);

// Whether a change that saves this much passes `minimum_gain`.
bool IsWorthwhile(solver::Cost gain, const rail::Settings& settings);

// Runs the method of the settings on the stage, under `max_delay`, doubled for as long as no
// schedule keeps it, and under `minimum_gain`. The result is not adopted.
Optimum Optimise(Stage& stage, const rail::Situation& situation, const rail::Settings& settings,
                 Budget& budget, const std::function<void(const Optimum&)>& on_progress,
                 const Lead& lead = {});

}  // namespace meetpass
