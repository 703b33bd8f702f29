#pragma once

#include <gtest/gtest.h>

#include <chrono>
#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

inline constexpr auto kNoDeadline = std::chrono::steady_clock::time_point::max();
inline bool Always() { return true; }

}  // namespace meetpass::engine

namespace meetpass::test {

// One operation of a train. With no `next` it leads to the one after it.
struct Leg {
  std::vector<engine::Need> needs = {};
  engine::Seconds duration = 0;
  std::vector<int> next = {};  // Counted from the train's first.
  engine::Seconds earliest = 0;
  engine::Seconds latest = engine::kNever;
  engine::Seconds due = 0;
  engine::Tariff tariff = {};
};

// The one resource of a pool.
inline engine::Need On(engine::PoolId pool) { return {.choices = 1, .pool = pool}; }
// A train's last operation, which costs so much for each second after it is due.
inline Leg Exit(engine::Seconds due, int per_second = 1) {
  return {.due = due, .tariff = {engine::Cost(per_second), {}}};
}

void AddTrain(const std::vector<Leg>& legs, engine::Problem& problem);

// The rules of a Problem, word for word. `start` is the plan that says what is fixed, if any.
testing::AssertionResult IsValid(const engine::Problem& problem, const engine::Plan& plan,
                                 const engine::Plan* start = nullptr);

}  // namespace meetpass::test
