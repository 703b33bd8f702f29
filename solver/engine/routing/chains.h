#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/problem.h"
#include "solver/engine/search/search.h"
#include "solver/engine/solution.h"

namespace meetpass::engine {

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
  const Plan& preferred() const { return preferred_; }
  // Writes the trains of a plan for the chains into one for the original.
  void Lift(const Plan& plan, Plan& lifted) const;

 private:
  Operation& Append(OperationId origin, Operation operation);

  const Problem& original_;
  const Plan& plan_;
  Problem problem_;
  Plan preferred_;
  std::vector<OperationId> origins_;
  std::vector<OperationId> copies_;  // By original operation.
};

// Solves chains with the search or with CBC, in as many sittings as it takes. Not thread-safe.
class ChainSolver {
 public:
  // `chains` must outlive the solver.
  explicit ChainSolver(const Chains& chains);

  // Looks for solutions that cost less than `cap`, until there is no better one or the deadline
  // comes. `method` is kSearch or kCbc. Throws milp::WorkerError.
  void Run(Author method, Cost cap, std::chrono::steady_clock::time_point deadline,
           const KeepGoing& keep_going);

  const Incumbent& incumbent() const { return incumbent_; }
  // Writes the best solution into a plan for the original problem. False if none has been found.
  bool Lift(Plan& plan) const;

 private:
  const Chains& chains_;
  Baseline baseline_;
  std::optional<Root> root_;
  Incumbent incumbent_;
  std::optional<Search> search_;
  std::vector<Disjunction> conflicts_;  // CBC's.
};

}  // namespace meetpass::engine
