#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "solver/core/id_set.h"
#include "solver/core/path.h"
#include "solver/search/dilemmas.h"

namespace meetpass::solver {

// Judges a node of the search by trying every way out of every conflict. Not thread-safe.
class Lookahead {
 public:
  enum class Outcome : std::uint8_t {
    kDead,        // Nothing below here costs less than the cutoff.
    kSolved,      // No conflict is left.
    kBranch,      // See `branches`.
    kUnfinished,  // It stopped amid a long run of forced decisions; ask again.
  };
  enum class Focus : std::uint8_t {
    kCostliest,  // Raises the bound fastest.
    kEarliest,   // Looks at a few conflicts only, and meets a deadlock soon after its cause.
  };
  struct Branch {
    Order order;
    Cost bound;
  };

  // Hears of each conflict that settles something: it is branched on, or has one way left or none.
  using Listener = std::function<void(std::span<const Order> ways)>;

  explicit Lookahead(Path& path, Listener listener = nullptr);

  // Adds to the path the decisions that have no alternative below `cutoff`.
  Outcome Evaluate(Cost cutoff, Focus focus);

  // After kBranch: the ways out of the chosen conflict that are worth taking, the best first.
  std::span<const Branch> branches() const { return branches_; }

  // The trains of every conflict that was looked at; the caller clears it.
  IdSet& involved() { return involved_; }
  // How many ways it has tried so far: a measure of work that is the same on every run.
  std::int64_t probes() const { return probes_; }

 private:
  enum class Step : std::uint8_t { kDead, kForced, kOpen };

  void Select(const Conflicts& conflicts, size_t most);
  Step Probe(const Conflicts& conflicts, Cost cutoff);
  Step Prune(Cost cutoff);
  Step Force(Order order, Cost cutoff);
  void ListBranches(const Dilemmas::Dilemma& dilemma, Cost cutoff);

  Path& path_;
  Listener listener_;
  Dilemmas dilemmas_;
  Cost bound_;  // Of the dilemmas.
  IdSet involved_;
  std::int64_t probes_ = 0;
  std::vector<std::pair<Instant, Range>> selected_;  // Conflicts and their starts.
  std::vector<Branch> branches_;
};

}  // namespace meetpass::solver
