#pragma once

#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

// A problem in which parallel operations that differ only in their resource have become one, whose
// need has a choice. The two have the same solutions, and no method then branches on tracks that
// are alike. The original must outlive it.
class Folding {
 public:
  // `plan` is the one that will be folded, if any.
  explicit Folding(const Problem& original, const Plan* plan = nullptr);

  const Problem& problem() const { return folded_; }
  Plan Fold(const Plan& plan) const;
  Plan Unfold(const Plan& plan) const;

 private:
  // Where the resources of an original pool lie in a folded one.
  struct Place {
    PoolId pool = 0;
    int shift = 0;
  };

  void FindTwins(const std::vector<int>& widths);
  void Build();

  const Problem& original_;
  Problem folded_;
  std::vector<OperationId> leaders_;  // By original operation: the first of its twins.
  std::vector<OperationId> images_;   // By original operation: the folded one.
  std::vector<Place> places_;         // By original pool.
};

}  // namespace meetpass::engine
