#include "solver/reference/reference.h"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>
#include <string>

#include "solver/core/path.h"
#include "solver/milp/lp_file.h"
#include "solver/milp/worker.h"
#include "solver/reference/whole_model.h"

namespace meetpass::solver {
namespace {

// The model grows with the square of the trains.
constexpr double kMostRows = 2e6;

std::optional<std::string> TooLarge(const Problem& problem) {
  const double rows = WholeModel::RowsFor(problem);
  if (rows <= kMostRows) return std::nullopt;
  return fmt::format("the reference model would have {:.0f} rows; its limit is {:.0f}", rows,
                     kMostRows);
}

// Only the orders are taken from CBC; the times follow from them.
void Offer(const std::vector<Order>& orders, ConflictFinder& finder, const Root& root,
           Board& board) {
  Path path(finder, root);
  for (const Order order : orders) {
    if (!path.Push({order})) return;
  }
  if (!path.FindConflicts().empty()) return;
  if (auto solution = path.Assign()) board.Offer(*std::move(solution), Author::kReference);
}

}  // namespace

void RunReference(ConflictFinder& finder, const Root& root, Board& board,
                  std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going) {
  if (const auto refusal = TooLarge(finder.workspace().problem())) return board.Warn(*refusal);
  WholeModel whole(finder.workspace(), /*named=*/false);
  milp::Model& model = whole.model();
  board.CountModel(std::ssize(model.columns), std::ssize(model.rows));

  Cost proven;
  for (int tier = 0; tier < Cost::kProvenTiers && !board.closed(); ++tier) {
    model.SetObjective(whole.objective(tier));
    const milp::Result result = milp::Solve(model, {.standard = true}, deadline, keep_going);
    if (!result.solutions.empty())
      Offer(whole.Orders(result.solutions.front()), finder, root, board);
    if (result.complete && result.solutions.empty() && tier == 0) {
      return board.Bound(Cost::Infinite(), Author::kReference);
    }
    if (result.bound == milp::kUnbounded) return;
    const std::int64_t least = milp::WholeBound(result.bound);
    proven += Cost::InTier(tier, least);
    board.Bound(proven, Author::kReference);
    if (!result.complete) return;
    model.AddRow(-milp::kUnbounded, whole.objective(tier), static_cast<double>(least));
  }
}

void WriteReferenceLp(const Workspace& workspace, std::ostream& out) {
  if (const auto refusal = TooLarge(workspace.problem())) throw std::length_error(*refusal);
  WholeModel whole(workspace, /*named=*/true);
  milp::WriteLp(whole.model(), whole.names(), out);
}

}  // namespace meetpass::solver
