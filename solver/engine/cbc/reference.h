#pragma once

#include <array>
#include <chrono>
#include <ostream>
#include <string>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/workspace.h"
#include "solver/engine/milp/model.h"

namespace meetpass::engine {

// Figure 3 of Piconese et al. 2014, with the corrections in docs/model.md: a start and a length for
// every operation, a binary for every need and resource, and two for every pair of needs in a pool.
// The workspace says only what is fixed, and must outlive the model.
class WholeModel {
 public:
  // The model's objective is tier 0. Columns are named only if asked.
  WholeModel(const Workspace& workspace, bool named);

  // Its number of rows, roughly, without building it.
  static double RowsFor(const Problem& problem);

  milp::Model& model() { return model_; }
  const std::vector<std::string>& names() const { return names_; }
  const std::vector<milp::Term>& objective(int tier) const { return objectives_.at(tier); }

  // The orders that a solution gives to the needs that it puts on one resource.
  std::vector<Order> Orders(const std::vector<double>& values) const;

 private:
  struct Pair {
    Order order;
    milp::ColumnId before;
  };

  template <typename... Args>
  milp::ColumnId Named(milp::ColumnId column, const char* prefix, Args... numbers);
  milp::ColumnId OfOperation(milp::ColumnId column, const char* prefix, OperationId id);
  void AddTimes();
  void AddCost(OperationId id);
  void AddResources();
  void AddPair(NeedId a, NeedId b);
  void AddClause(Range clause);
  void AddSafety(Order order, milp::ColumnId before);
  milp::ColumnId On(NeedId need, int resource) const;

  const Workspace& workspace_;
  const Problem& problem_;
  bool named_;
  double end_of_time_ = 0;  // No earliest start under any orders is later.
  milp::Model model_;
  std::vector<std::string> names_;
  std::array<std::vector<milp::Term>, Cost::kProvenTiers> objectives_;
  std::vector<milp::ColumnId> starts_;     // By operation.
  std::vector<milp::ColumnId> ranks_;      // By operation; only where a release time is zero.
  std::vector<milp::ColumnId> resources_;  // By need: the column of its first choice.
  std::vector<milp::ColumnId> links_;      // By link: whether it holds.
  std::vector<Pair> pairs_;
};

// Solves the paper's whole model with CBC, a tier at a time, knowing nothing of the incumbent.
// Throws milp::WorkerError.
void RunReference(ConflictFinder& finder, const Root& root, Incumbent& incumbent,
                  std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);

// Throws std::length_error if the model would be too large to hold.
void WriteReferenceLp(const Workspace& workspace, std::ostream& out);

}  // namespace meetpass::engine
