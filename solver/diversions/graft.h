#pragma once

#include <span>
#include <vector>

#include "solver/problem/problem.h"
#include "solver/problem/solution.h"

namespace meetpass::diversions {

// One chain of a problem, as another way for the train of another chain.
struct Branch {
  solver::TrainId trunk = 0;
  solver::TrainId chain = 0;
  int fork = 0;  // The two begin with this many operations alike; at least one.
  solver::Cost trunk_toll;
  solver::Cost toll;  // What each costs besides its operations.
};

// A problem of chains, with some of them joined into trains that branch. To take a branch costs a
// little more than to stay on the trunk, too little to outweigh any real difference. The chains
// must outlive it.
class Graft {
 public:
  // The chains in `spare` are left out unless they are branches. Those are in order of their
  // trunks.
  Graft(const solver::Problem& chains, solver::Range spare, std::vector<Branch> branches);
  Graft(const Graft&) = delete;
  Graft& operator=(const Graft&) = delete;

  const solver::Problem& problem() const { return problem_; }
  // Every train on its trunk, as a plan of the chains has it.
  solver::Plan OnTrunks(const solver::Plan& plan) const;

  // What a plan of this problem gives a train that is not spare: the chain that it takes, with
  // its starts and resources.
  solver::Run RunOf(solver::TrainId train, const solver::Plan& plan) const;
  // A cost or a bound of this problem, in the terms of the chains and their tolls.
  solver::Cost TrueCost(solver::Cost cost) const;

 private:
  solver::OperationId Add(solver::Operation operation);
  solver::OperationId AddChain(solver::TrainId chain, int from);
  solver::OperationId AddToll(solver::Cost toll);
  void AddTrain(solver::TrainId trunk);
  void AddClause(solver::Range clause);
  std::span<const Branch> BranchesOf(solver::TrainId trunk) const;
  solver::Cost Stretch(solver::Cost cost) const;

  const solver::Problem& chains_;
  solver::Range spare_;
  std::vector<Branch> branches_;
  std::int64_t stretch_ = 1;  // Of the tier that breaks ties, to make room for the branches taken.
  solver::Problem problem_;
  // By operation of the chains: its place here, if it has one, and its chain.
  std::vector<solver::OperationId> places_;
  std::vector<solver::TrainId> owners_;
  std::vector<const Branch*> branch_of_;  // By chain; null if it is no branch.
};

}  // namespace meetpass::diversions
