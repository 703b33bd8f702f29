#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::test {

// One operation of a train. With no `next` it leads to the one after it.
struct Leg {
  std::vector<solver::Need> needs = {};
  solver::Seconds duration = 0;
  std::vector<int> next = {};  // Counted from the train's first.
  solver::Seconds earliest = 0;
  solver::Seconds latest = solver::kNever;
  solver::Seconds due = 0;
  solver::Tariff tariff = {};
};

// The one resource of a pool.
inline solver::Need On(solver::PoolId pool) { return {.choices = 1, .pool = pool}; }
// A train's last operation, which costs so much for each second after it is due.
inline Leg Exit(solver::Seconds due, int per_second = 1) {
  return {.due = due, .tariff = {solver::Cost(per_second), {}}};
}

void AddTrain(const std::vector<Leg>& legs, solver::Problem& problem);

// The rules of a Problem, word for word. `start` is the plan that says what is fixed, if any.
testing::AssertionResult IsValid(const solver::Problem& problem, const solver::Plan& plan,
                                 const solver::Plan* start = nullptr);

}  // namespace meetpass::test
