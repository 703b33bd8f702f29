#include "solver/search/descent.h"

namespace meetpass::solver {

Descent::Descent(Path& path, Lookahead& lookahead, Lookahead::Focus focus)
    : path_(path), lookahead_(lookahead), focus_(focus) {}

Descent::Result Descent::Next(Cost cutoff, std::int64_t dead_ends, const KeepGoing& keep_going) {
  if (nodes_ > 0 && !TakeNextTurn(cutoff)) return Result::kExhausted;
  while (keep_going()) {
    ++nodes_;
    switch (lookahead_.Evaluate(cutoff, focus_)) {
      case Lookahead::Outcome::kSolved:
        return Result::kSolved;
      case Lookahead::Outcome::kUnfinished:
        continue;
      case Lookahead::Outcome::kBranch:
        for (size_t i = lookahead_.branches().size(); i-- > 0;) {
          turns_.push_back({path_.size(), lookahead_.branches()[i]});
        }
        break;
      case Lookahead::Outcome::kDead:
        if (--dead_ends < 0) return Result::kStopped;
    }
    if (!TakeNextTurn(cutoff)) return Result::kExhausted;
  }
  return Result::kStopped;
}

bool Descent::TakeNextTurn(Cost cutoff) {
  while (!turns_.empty()) {
    Turn turn = turns_.back();
    turns_.pop_back();
    if (turn.branch.bound >= cutoff) continue;
    if (turn.depth < path_.size()) {
      // The branch before this one is done with: rule it out for this and the later ones.
      const Order done = path_.decisions()[turn.depth].order;
      path_.Truncate(turn.depth);
      if (!path_.Push({done, false}, cutoff)) continue;
      for (auto later = turns_.rbegin(); later != turns_.rend() && later->depth == turn.depth;
           ++later) {
        ++later->depth;
      }
    }
    if (path_.Push({turn.branch.order}, cutoff)) return true;
  }
  return false;
}

}  // namespace meetpass::solver
