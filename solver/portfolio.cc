#include "solver/portfolio.h"

#include "solver/search/search.h"
namespace meetpass {
void RunMethod(rail::Method, int, solver::Baseline& baseline, const solver::Root& root,
               solver::Board& board, const solver::KeepGoing& keep_going) {
  solver::Search(baseline.workspace(), root, board).Run(baseline.finder(), keep_going);
}
}  // namespace meetpass
