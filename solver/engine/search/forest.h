#pragma once

#include <cstdint>
#include <deque>
#include <list>
#include <optional>
#include <span>
#include <vector>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/search/lookahead.h"

namespace meetpass::engine {

// The open nodes of one best-first branch and bound. A node is a list of decisions; they are stored
// as links that share their beginnings. Not thread-safe.
class Tree {
 public:
  struct Node {
    Cost bound;
    std::int32_t link = -1;
  };

  explicit Tree(Cost bound) { Add({bound}); }

  // The least bound of any node that is open or taken.
  Cost bound() const;
  // The bound of the node that Take would give.
  Cost next_bound() const { return open_.empty() ? Cost::Infinite() : open_.front().bound; }
  bool busy() const { return !taken_.empty(); }
  size_t links() const { return links_.size(); }

  // The open node with the least bound, the newest among equals. It counts until it is released.
  Node Take(std::vector<Decision>& decisions);
  void Release(const Node& node);

  // Adds a node below `parent`, after the further decisions `forced`, for each branch. Each rules
  // out the branches before it. With no branch, adds the one node.
  void Branch(const Node& parent, std::span<const Decision> forced,
              std::span<const Lookahead::Branch> branches);

 private:
  struct Link {
    std::int32_t parent;
    Decision decision;
  };

  std::int32_t Extend(std::int32_t link, Decision decision);
  void Add(const Node& node);

  std::deque<Link> links_;
  std::vector<Node> open_;  // A heap.
  std::vector<Cost> taken_;
};

// Groups of trains that are solved apart for as long as they leave each other alone.
//
// Each group has a tree of its own, owns the trains whose costs it has counted, and treats the
// trains of other groups as absent. Its optimum is therefore a lower bound, and the groups' bounds
// add up. Where the best solutions of two finished groups clash, the two become one. All costs are
// those of the whole problem, with the other groups' trains at the root. Not thread-safe.
class Forest {
 public:
  struct Best {
    Cost cost = Cost::Infinite();
    std::int64_t changes = 0;
    std::vector<Decision> decisions;
  };
  struct Group {
    explicit Group(Cost floor) : tree(floor) {}

    Tree tree;
    Best best;
    Cost ceiling = Cost::Infinite();  // To cost more than this is of no use.
    Cost bound;                       // As last summed up.
    std::int64_t nodes = 0;
    std::int64_t dive_nodes = 0;
    std::int64_t spare_nodes = 0;  // Spent after the proof, on the guide and on ties.

    // Solutions that tie with the best are wanted too, in case they change less.
    Cost cutoff() const { return std::min(ceiling + Cost::Epsilon(), Cost::Infinite()); }
  };

  Forest(const Workspace& workspace, const Root& root);

  const std::list<Group>& groups() const { return groups_; }
  // The trains that belong to a group, and to which; null for the others.
  std::span<const TrainId> owned() const { return owned_; }
  Group* owner(TrainId train) const { return owners_[train]; }
  size_t links() const;

  // The lower bound of the whole. Also lowers each group's ceiling to what the others leave of
  // `incumbent`.
  Cost SumUp(Cost incumbent);
  // The group with a node to give that has had the fewest; null if there is none.
  Group* Next(bool proven);
  static bool Finished(const Group& group, bool proven);

  // False, with nothing changed, if one of the trains belongs to another group.
  bool Claim(Group& group, std::span<const TrainId> trains);
  // Joins the groups that these trains belong to, if there are several and all are finished.
  bool Merge(std::span<const TrainId> trains);

 private:
  Group& Join(std::span<Group* const> parts);

  Cost root_cost_;
  std::list<Group> groups_;
  std::vector<Group*> owners_;
  std::vector<TrainId> owned_;
};

}  // namespace meetpass::engine
