#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>

#include "solver/day/model/instance.h"
#include "solver/engine/solution.h"
#include "solver/rail/schedule.h"

namespace meetpass::day {

struct Optimum {
  // Its cost leaves out the costs of diversions, and the summary does not.
  engine::Solution solution;
  rail::Summary summary;  // All but the figures and the time.
  engine::Author author = engine::Author::kPropagation;
  // The solution that is proven best, if any is. `solution` may cost more, to keep the advice
  // steady.
  std::shared_ptr<const engine::Solution> proven;
  std::vector<std::vector<engine::TrainId>> coupled;  // In that proof; see engine::Incumbent.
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
  std::optional<engine::Plan> plan;  // To start from, besides the fallback.
  engine::Author author = engine::Author::kPropagation;
};

rail::Method ToMethod(engine::Author author);
// A method that does not optimise is kAuto there.
engine::Method ToEngine(rail::Method method);

// Whether a change that saves this much passes `minimum_gain`.
bool IsWorthwhile(engine::Cost gain, const rail::Settings& settings);

// Runs the method of the settings on the instance, under `max_delay`, doubled for as long as no
// schedule keeps it, and under `minimum_gain`. The result is not adopted.
Optimum Optimise(Instance& instance, const rail::Situation& situation,
                 const rail::Settings& settings, Budget& budget,
                 const std::function<void(const Optimum&)>& on_progress, const Lead& lead = {});

}  // namespace meetpass::day
