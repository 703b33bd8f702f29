#pragma once

#include <span>
#include <vector>

#include "solver/engine/problem.h"
#include "solver/engine/solution.h"

namespace meetpass::day {

// One chain of a problem, as another way for the train of another chain.
struct Branch {
  engine::TrainId trunk = 0;
  engine::TrainId chain = 0;
  int fork = 0;  // The two begin with this many operations alike; at least one.
  engine::Cost trunk_cost;
  engine::Cost diversion_cost;  // What each costs besides its operations.
};

// A problem of chains, with some of them joined into trains that branch. To take a branch costs a
// little more than to stay on the trunk, too little to outweigh any real difference. The chains
// must outlive it.
class Graft {
 public:
  // The chains in `spare` are left out unless they are branches. Those are in order of their
  // trunks.
  Graft(const engine::Problem& chains, engine::Range spare, std::vector<Branch> branches);
  Graft(const Graft&) = delete;
  Graft& operator=(const Graft&) = delete;

  const engine::Problem& problem() const { return problem_; }
  // Every train on its trunk, as a plan of the chains has it.
  engine::Plan OnTrunks(const engine::Plan& plan) const;

  // What a plan of this problem gives a train that is not spare: the chain that it takes, with
  // its starts and resources.
  engine::Run RunOf(engine::TrainId train, const engine::Plan& plan) const;
  // A cost or a bound of this problem, in the terms of the chains and their diversion costs.
  engine::Cost TrueCost(engine::Cost cost) const;

 private:
  engine::OperationId Add(engine::Operation operation);
  engine::OperationId AddChain(engine::TrainId chain, int from);
  engine::OperationId AddToll(engine::Cost diversion_cost);
  void AddTrain(engine::TrainId trunk);
  void AddClause(engine::Range clause);
  std::span<const Branch> BranchesOf(engine::TrainId trunk) const;
  engine::Cost Stretch(engine::Cost cost) const;

  const engine::Problem& chains_;
  engine::Range spare_;
  std::vector<Branch> branches_;
  std::int64_t stretch_ = 1;  // Of the tier that breaks ties, to make room for the branches taken.
  engine::Problem problem_;
  // By operation of the chains: its place here, if it has one, and its chain.
  std::vector<engine::OperationId> places_;
  std::vector<engine::TrainId> owners_;
  std::vector<const Branch*> branch_of_;  // By chain; null if it is no branch.
};

}  // namespace meetpass::day
