#pragma once

#include <vector>

#include "client/displib/format.h"
#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::displib {

// A valid DISPLIB problem as the solver takes it, and the way back. Each resource is a pool of its
// own. An operation that needs several tariffs becomes a chain of copies, one for each, of which
// only the last takes time.
class Translation {
 public:
  explicit Translation(const Problem& source);

  const solver::Problem& problem() const { return problem_; }

  // They cost no more than the plan does.
  std::vector<Event> ToEvents(const solver::Plan& plan) const;

 private:
  solver::Problem problem_;
  // By train and operation of the source, the first of the operations that stand for it.
  std::vector<std::vector<solver::OperationId>> firsts_;
};

}  // namespace meetpass::displib
