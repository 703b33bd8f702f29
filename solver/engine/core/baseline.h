#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/engine/core/conflict_finder.h"
#include "solver/engine/core/id_set.h"
#include "solver/engine/core/workspace.h"

namespace meetpass::engine {

// Where every method starts: each train as early as it could run alone.
struct Root {
  Workspace::Mark mark;
  std::vector<TrainId> displaced;  // The trains that this puts off the plan in force.
  Conflicts conflicts;
};

// The plan in force, and the workspace on which the methods change it. `problem` must outlive it.
// Not thread-safe.
class Baseline {
 public:
  // `preferred` need not be valid, nor give every need a resource; solutions stay as near it as
  // they can.
  Baseline(const Problem& problem, Plan preferred);
  Baseline(const Baseline&) = delete;
  Baseline& operator=(const Baseline&) = delete;

  const Plan& plan() const { return plan_; }
  // False until a solution is adopted.
  bool valid() const { return valid_; }
  Workspace& workspace() { return workspace_; }
  ConflictFinder& finder() { return finder_; }

  // Takes in changes to the latest starts.
  void Reload();

  // The plan in force, if it is valid; else a valid solution made without search, for a problem
  // in which nothing is fixed or linked. Either may break latest starts.
  Solution Fallback();
  // Whether a solution keeps every latest start that is not in the past.
  bool Punctual(const Solution& solution) const;

  // Moves the workspace to the root. Nothing if even the root breaks a latest start.
  std::optional<Root> Relax();
  // Moves the workspace back from anywhere below the root to the plan in force.
  void Restore();
  // Makes a solution the plan in force. The workspace must be restored.
  void Adopt(const Solution& solution);

 private:
  void Review(TrainId train);
  bool Punctual(TrainId train, std::span<const Instant> starts) const;
  std::span<const Instant> StartsOf(TrainId train) const;

  const Problem& problem_;
  Plan plan_;
  bool valid_ = false;
  Workspace workspace_;
  ConflictFinder finder_;
  // Whether a train is planned later than its own operations demand; only those can be displaced.
  std::vector<std::uint8_t> held_;
  std::vector<TrainId> displaced_;
  Cost relaxed_cost_;
};

}  // namespace meetpass::engine
