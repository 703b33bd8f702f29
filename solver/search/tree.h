#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "solver/search/lookahead.h"

namespace meetpass::solver {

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

}  // namespace meetpass::solver
