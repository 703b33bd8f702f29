#include "solver/routing/chain_solver.h"

#include "solver/cbc/conflict_generation.h"

namespace meetpass::solver {

ChainSolver::ChainSolver(const Chains& chains)
    : chains_(chains),
      baseline_(chains.problem(), chains.wish()),
      root_(baseline_.Relax()),
      board_(root_ ? root_->mark.cost : Cost::Infinite()) {}

void ChainSolver::Run(Author method, Cost cap, std::chrono::steady_clock::time_point deadline,
                      const KeepGoing& keep_going) {
  board_.Cap(cap);
  if (board_.closed()) return;
  const KeepGoing in_time = [&] {
    return std::chrono::steady_clock::now() < deadline && !board_.closed() && keep_going();
  };
  if (method == Author::kCbc) {
    RunConflictGeneration(baseline_.finder(), *root_, board_, conflicts_, deadline, in_time);
    return;
  }
  if (!search_) search_.emplace(baseline_.workspace(), *root_, board_);
  search_->Run(baseline_.finder(), in_time);
}

bool ChainSolver::Lift(Plan& plan) const {
  const auto best = board_.standing().best;
  if (best) chains_.Lift(PlanAfter(chains_.problem(), *best, chains_.wish()), plan);
  return best != nullptr;
}

}  // namespace meetpass::solver
