#pragma once

#include <span>
#include <vector>

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::solver {

// A problem in which every train is a chain, as the search and CBC want it, made of operations of
// one that has routes. The original must outlive it.
class Chains {
 public:
  // The plan says what is fixed, and which resources are preferred. It must outlive the chains.
  Chains(const Problem& original, const Plan& plan);

  // Appends a copy of an operation to the train that is being made, and lets the caller alter it.
  Operation& Add(OperationId origin);
  // Appends an operation that needs and costs nothing.
  void AddStub(OperationId origin, Operation stub);
  void EndTrain();
  // Takes over the clauses all of whose operations were added.
  void AddClauses();

  const Problem& problem() const { return problem_; }
  const Plan& wish() const { return wish_; }
  // Writes the trains of a plan for the chains into one for the original.
  void Lift(const Plan& plan, Plan& lifted) const;

 private:
  Operation& Append(OperationId origin, Operation operation);

  const Problem& original_;
  const Plan& plan_;
  Problem problem_;
  Plan wish_;
  std::vector<OperationId> origins_;
  std::vector<OperationId> copies_;  // By original operation.
};

}  // namespace meetpass::solver
