#include "solver/search/tree.h"

#include <algorithm>

namespace meetpass::solver {
namespace {

bool Worse(const Tree::Node& a, const Tree::Node& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.link < b.link;
}

}  // namespace

Cost Tree::bound() const {
  return taken_.empty() ? next_bound() : std::min(next_bound(), std::ranges::min(taken_));
}

Tree::Node Tree::Take(std::vector<Decision>& decisions) {
  std::ranges::pop_heap(open_, Worse);
  const Node node = open_.back();
  open_.pop_back();
  taken_.push_back(node.bound);
  decisions.clear();
  for (std::int32_t link = node.link; link >= 0; link = links_[link].parent) {
    decisions.push_back(links_[link].decision);
  }
  std::ranges::reverse(decisions);
  return node;
}

void Tree::Release(const Node& node) { taken_.erase(std::ranges::find(taken_, node.bound)); }

void Tree::Branch(const Node& parent, std::span<const Decision> forced,
                  std::span<const Lookahead::Branch> branches) {
  std::int32_t link = parent.link;
  for (const Decision decision : forced) link = Extend(link, decision);
  if (branches.empty()) Add({parent.bound, link});

  // The links of the exclusions come first, so that the best branch gets the newest.
  const std::int32_t common = link;
  const bool opposites = branches.size() == 2 && branches[0].order == branches[1].order.Reversed();
  for (size_t i = 1; i < branches.size() && !opposites; ++i) {
    link = Extend(link, {branches[i - 1].order, false});
  }
  for (size_t i = branches.size(); i-- > 0;) {
    Add({std::max(parent.bound, branches[i].bound), Extend(link, {branches[i].order})});
    if (link != common) link = links_[link].parent;
  }
}

std::int32_t Tree::Extend(std::int32_t link, Decision decision) {
  links_.push_back({link, decision});
  return static_cast<std::int32_t>(links_.size() - 1);
}

void Tree::Add(const Node& node) {
  open_.push_back(node);
  std::ranges::push_heap(open_, Worse);
}

}  // namespace meetpass::solver
