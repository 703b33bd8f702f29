#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "solver/engine/core/id_set.h"
#include "solver/engine/core/path.h"
#include "solver/engine/core/workspace.h"

namespace meetpass::engine {

// Conflicts with what each way out would cost each train, and the bound that they give together.
//
// Think of the further cost that a train will bear as a column. Each conflict in turn claims a
// slice of its trains' columns, just above the slices claimed before, so placed that every one of
// its ways fills the same amount of them. Slices do not overlap, so the amounts add up. Conflicts
// that share no train count in full; those that do count for what they cost beyond each other.
// This is the local-ratio bound for weighted vertex cover. Not thread-safe.
class ConflictBound {
 public:
  struct Way {
    Order order;
    Cost rise;
    Range charges;
  };
  struct PricedConflict {
    Range conflict;  // Of Conflicts::orders.
    Range ways;
    Instant start = 0;
    Cost cheapest;
    Cost runner_up;
  };

  explicit ConflictBound(size_t trains) : claimed_(trains), slice_(trains) {}

  void Clear();
  void AddWay(Order order, std::span<const Timeline::Charge> charges);
  // The ways added since the last conflict; they are made into one, or dropped.
  std::span<const Way> pending() const { return std::span(ways_).subspan(settled_); }
  void Close(Range conflict, Instant start);
  void DropPending() { ways_.resize(settled_); }

  std::span<const PricedConflict> all() const { return conflicts_; }
  std::span<const Way> ways(const PricedConflict& priced) const {
    return std::span(ways_).subspan(priced.ways.begin, priced.ways.size());
  }

  // The least by which settling all of them raises the cost. Reorders `all`.
  Cost Bound();
  // After Bound: how much taking this way must add to it.
  Cost Surplus(const Way& way) const;
  // Like Bound, given that this way is taken. Surplus is of no use afterwards.
  Cost BoundAfter(const Way& way);

 private:
  std::span<const Timeline::Charge> charges(const Way& way) const {
    return std::span(charges_).subspan(way.charges.begin, way.charges.size());
  }
  Cost Unclaimed(const Timeline::Charge& charge) const {
    return std::max(Cost(), charge.amount - claimed_[charge.train]);
  }
  void Unclaim();
  Cost Claim(const PricedConflict& priced);

  std::vector<PricedConflict> conflicts_;
  std::vector<Way> ways_;
  size_t settled_ = 0;
  std::vector<Timeline::Charge> charges_;  // One for each way and train.
  std::vector<Cost> claimed_;              // By train.
  std::vector<Cost> slice_;                // By train; all zero between claims.
};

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
  void ListBranches(const ConflictBound::PricedConflict& priced, Cost cutoff);

  Path& path_;
  Listener listener_;
  ConflictBound conflicts_;
  Cost bound_;  // Of the conflicts.
  IdSet involved_;
  std::int64_t probes_ = 0;
  std::vector<std::pair<Instant, Range>> selected_;  // Conflicts and their starts.
  std::vector<Branch> branches_;
};

}  // namespace meetpass::engine
