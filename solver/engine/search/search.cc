#include "solver/engine/search/search.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <map>
#include <utility>

#include "solver/engine/search/descent.h"
#include "solver/engine/search/lookahead.h"
#include "solver/engine/search/neighbourhoods.h"

namespace meetpass::engine {
namespace {

using Focus = Lookahead::Focus;
using Outcome = Lookahead::Outcome;

// Most searches end before a dive would pay. After that, dives get a share of the nodes.
constexpr std::int64_t kNodesBeforeDiving = 48;
constexpr std::int64_t kDiveShare = 8;
constexpr std::int64_t kDeadEndsPerDive = 24;
// A search this long may never end, so it also tries to improve its best. That gets nearly all the
// time while it succeeds, and half after this many failures in a row.
constexpr std::int64_t kProbesBeforeImproving = 40'000;
constexpr std::int64_t kFailuresForHalf = 64;

}  // namespace

// One thread's part in the search.
class Search::Explorer {
 public:
  Explorer(Search& search, ConflictFinder& finder, const KeepGoing& keep_going)
      : search_(search),
        forest_(search.forest_),
        incumbent_(search.incumbent_),
        keep_going_(keep_going),
        lock_(search.mutex_, std::defer_lock),
        path_(finder, search.root_),
        lookahead_(path_, [this](std::span<const Order> ways) { incumbent_.Share(ways); }) {}
  Explorer(const Explorer&) = delete;
  Explorer& operator=(const Explorer&) = delete;
  ~Explorer() { incumbent_.CountNodes(nodes_); }

  void Run(const Aid& aid) {
    while (keep_going_() && Step()) {
      while (lookahead_.probes() >= next_improving_ && !incumbent_.closed() && keep_going_())
        Improve(aid);
    }
    lock_.lock();
    // What the groups have found so far is worth having even when time is up.
    if (search_.uncombined_) Combine();
    Report();
    View(nullptr);
    std::map<const Forest::Group*, std::vector<TrainId>> members;
    for (const TrainId train : forest_.owned()) members[forest_.owner(train)].push_back(train);
    for (auto& [group, trains] : members) incumbent_.Couple(std::move(trains));
    lock_.unlock();
  }

 private:
  // Does one piece of work, or waits a moment for some. False when the search is over.
  bool Step() {
    lock_.lock();
    Report();
    const bool proven = incumbent_.closed();
    Forest::Group* group = forest_.Next(proven);
    bool more = true;
    if (group != nullptr) {
      Work(*group);
      const bool rested = nodes_ >= next_combining_ || Forest::Finished(*group, proven);
      search_.uncombined_ |= forest_.groups().size() > 1 && Forest::Finished(*group, proven);
      if (search_.uncombined_ && rested && nodes_ >= kNodesBeforeDiving) Combine();
    } else if (std::ranges::any_of(forest_.groups(), [](auto& any) { return any.tree.busy(); })) {
      search_.changed_.wait_for(lock_, std::chrono::milliseconds(1));
    } else {
      more = forest_.groups().size() > 1 && Combine();
    }
    lock_.unlock();
    search_.changed_.notify_all();
    return more;
  }

  void Improve(const Aid& aid) {
    lock_.lock();
    View(nullptr);
    if (!neighbourhoods_) neighbourhoods_.emplace(path_, incumbent_, search_.seeds_++);
    lock_.unlock();
    const std::int64_t probes = neighbourhoods_->SearchOne(keep_going_);
    next_improving_ += 1 + probes * neighbourhoods_->failures() / kFailuresForHalf;
    if (aid && (owed_to_aid_ += probes) > 0) owed_to_aid_ -= aid();
  }

  void Report() {
    search_.sound_ &= !path_.finder().gave_up();
    const Cost bound = forest_.SumUp(incumbent_.cost());
    if (search_.sound_) incumbent_.Bound(bound, Author::kSearch);
  }

  // Hides the trains of the other groups, or of none.
  void View(const Forest::Group* group) {
    if (forest_.groups().size() == 1) group = nullptr;
    if (group == nullptr && viewed_ == nullptr) return;
    // A new group may be born at the address of a merged one, but then the groups are fewer.
    if (group != viewed_ || forest_.groups().size() != groups_viewed_) {
      path_.ForgetConflicts();
      trains_viewed_ = 0;
    }
    for (const TrainId train : forest_.owned().subspan(trains_viewed_)) {
      path_.finder().Hide(train, group != nullptr && forest_.owner(train) != group);
    }
    viewed_ = group;
    groups_viewed_ = forest_.groups().size();
    trains_viewed_ = forest_.owned().size();
  }

  // Expands the group's best node. The lock is held on entry and return, but not in between.
  void Work(Forest::Group& group) {
    View(&group);
    const Tree::Node node = group.tree.Take(decisions_);
    const Cost cutoff = group.cutoff();
    const bool full = forest_.links() > search_.memory_;
    const bool dive = group.nodes >= kNodesBeforeDiving + group.dive_nodes * kDiveShare;
    lookahead_.involved().Clear();
    lock_.unlock();

    Outcome outcome = Outcome::kDead;
    if (path_.MoveTo(decisions_, cutoff)) {
      ++nodes_;
      outcome = full ? Exhaust(group, cutoff) : lookahead_.Evaluate(cutoff, Focus::kCostliest);
    }
    if (outcome == Outcome::kSolved && !Record(group)) outcome = Outcome::kUnfinished;

    lock_.lock();
    search_.sound_ &= !path_.finder().gave_up();
    if (!forest_.Claim(group, lookahead_.involved().ids())) {
      // Another thread's group took one of these trains meanwhile; next time it is hidden.
      group.tree.Branch(node, {}, {});
    } else if (outcome == Outcome::kBranch || outcome == Outcome::kUnfinished) {
      group.tree.Branch(node, path_.decisions().subspan(decisions_.size()),
                        lookahead_.branches().first(
                            outcome == Outcome::kBranch ? lookahead_.branches().size() : 0));
      if (dive) Dive(group, cutoff);
    }
    group.tree.Release(node);
  }

  // Looks for a better solution below the path, greedily. Locked as Work is.
  void Dive(Forest::Group& group, Cost cutoff) {
    ++group.dive_nodes;  // So that no other thread starts one too.
    lock_.unlock();
    Descent descent(path_, lookahead_, ++dives_ % 2 == 1 ? Focus::kEarliest : Focus::kCostliest);
    if (descent.Next(cutoff, kDeadEndsPerDive, keep_going_) == Descent::Result::kSolved) {
      Record(group);
    }
    nodes_ += descent.nodes();
    lock_.lock();
    group.dive_nodes += descent.nodes();
  }

  // Searches everything below the path without storing it.
  Outcome Exhaust(Forest::Group& group, Cost cutoff) {
    Descent descent(path_, lookahead_, Focus::kCostliest);
    Descent::Result result{};
    bool recorded = true;
    while ((result = descent.Next(cutoff, std::numeric_limits<std::int64_t>::max(), keep_going_)) ==
           Descent::Result::kSolved) {
      recorded &= Record(group);
      cutoff = path_.cost().proven_part();
    }
    nodes_ += descent.nodes();
    path_.Truncate(decisions_.size());
    return result == Descent::Result::kExhausted && recorded ? Outcome::kDead
                                                             : Outcome::kUnfinished;
  }

  // Takes the end of the path, which has no conflict, as a solution for the group. False if one of
  // its trains has gone to another group. The lock must not be held.
  bool Record(Forest::Group& group) {
    std::optional<Solution> solution = path_.Assign();
    if (!solution) return true;
    std::vector<TrainId> trains;
    for (const Decision decision : path_.decisions()) {
      std::ranges::copy(path_.workspace().TrainsOf(decision.order), std::back_inserter(trains));
    }
    const std::scoped_lock lock(search_.mutex_);
    if (!forest_.Claim(group, trains)) return false;
    Forest::Best& best = group.best;
    if (std::pair(solution->cost, solution->changes) >= std::pair(best.cost, best.changes))
      return true;
    best = {
        solution->cost, solution->changes, {path_.decisions().begin(), path_.decisions().end()}};
    group.ceiling = std::min(group.ceiling, best.cost);
    if (viewed_ == nullptr) {
      incumbent_.Offer(*std::move(solution), Author::kSearch);
    } else {
      search_.uncombined_ = true;
    }
    return true;
  }

  // Puts the groups' best solutions together, and offers the result, mended if need be. True if
  // that made two groups one. The lock is held throughout.
  bool Combine() {
    search_.uncombined_ = false;
    View(nullptr);
    decisions_.clear();
    for (const Forest::Group& group : forest_.groups()) {
      decisions_.insert(decisions_.end(), group.best.decisions.begin(), group.best.decisions.end());
    }
    if (!path_.MoveTo(decisions_)) return false;

    bool merged = false;
    const Conflicts& conflicts = path_.FindConflicts();
    std::vector<TrainId> trains;
    for (const Range conflict : conflicts.ranges) {
      trains.clear();
      for (const Order way : conflicts.ways(conflict)) {
        std::ranges::copy(path_.workspace().TrainsOf(way), std::back_inserter(trains));
      }
      merged |= !incumbent_.closed() && forest_.Merge(trains);
    }

    bool solved = conflicts.empty();
    std::int64_t effort = std::ssize(forest_.groups());
    if (!solved && nodes_ >= next_combining_) {
      // The callback may copy this thread's workspace or start threads, but takes no lock of ours.
      Descent descent(path_, lookahead_, Focus::kEarliest);
      solved = descent.Next(incumbent_.cost(), kDeadEndsPerDive, keep_going_) ==
               Descent::Result::kSolved;
      effort += descent.nodes();
      next_combining_ = nodes_ + std::max(kNodesBeforeDiving, effort * kDiveShare);
    }
    if (auto solution = solved ? path_.Assign() : std::nullopt) {
      incumbent_.Offer(*std::move(solution), Author::kSearch);
    }
    return merged;
  }

  Search& search_;
  Forest& forest_;
  Incumbent& incumbent_;
  const KeepGoing& keep_going_;
  std::unique_lock<std::mutex> lock_;
  Path path_;
  Lookahead lookahead_;
  std::vector<Decision> decisions_;
  std::int64_t nodes_ = 0;
  std::int64_t dives_ = 0;
  std::optional<Neighbourhoods> neighbourhoods_;
  std::int64_t next_improving_ = kProbesBeforeImproving;  // In the search's own probes.
  std::int64_t owed_to_aid_ = 0;
  std::int64_t next_combining_ = kNodesBeforeDiving;
  const Forest::Group* viewed_ = nullptr;
  size_t groups_viewed_ = 0;
  size_t trains_viewed_ = 0;
};

Search::Search(const Workspace& workspace, const Root& root, Incumbent& incumbent, size_t memory)
    : root_(root), incumbent_(incumbent), memory_(memory), forest_(workspace, root) {}

void Search::Run(ConflictFinder& finder, const KeepGoing& keep_going, const Aid& aid) {
  Explorer(*this, finder, keep_going).Run(aid);
}

}  // namespace meetpass::engine
