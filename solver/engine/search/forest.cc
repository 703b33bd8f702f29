#include "solver/engine/search/forest.h"

#include <algorithm>

namespace meetpass::engine {
namespace {

bool Worse(const Tree::Node& a, const Tree::Node& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.link < b.link;
}

// How long a group goes on after its proof: so many nodes, and a share of those that it took.
constexpr std::int64_t kSpareNodes = 100;
constexpr std::int64_t kSpareShare = 8;
// Groups take turns of this many nodes, since a change of group costs a return to the root.
constexpr std::int64_t kTurn = 64;

bool Proven(const Forest::Group& group) {
  return group.tree.next_bound().proven_part() >= group.ceiling.proven_part();
}

bool HasWork(const Forest::Group& group, bool proven) {
  if (group.tree.next_bound() >= group.cutoff()) return false;
  return !(proven || Proven(group)) || group.spare_nodes < kSpareNodes + group.nodes / kSpareShare;
}

std::vector<Forest::Group*> OwnersOf(const Forest& forest, std::span<const TrainId> trains) {
  std::vector<Forest::Group*> owners;
  for (const TrainId train : trains) {
    Forest::Group* owner = forest.owner(train);
    if (owner != nullptr && std::ranges::find(owners, owner) == owners.end())
      owners.push_back(owner);
  }
  return owners;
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

Forest::Forest(const Workspace& workspace, const Root& root)
    : root_cost_(root.mark.cost), owners_(workspace.problem().trains.size()) {
  std::vector<TrainId> trains;
  for (const Range conflict : root.conflicts.ranges) {
    trains.clear();
    for (const Order way : root.conflicts.ways(conflict)) {
      std::ranges::copy(workspace.TrainsOf(way), std::back_inserter(trains));
    }
    const auto owners = OwnersOf(*this, trains);
    Claim(owners.size() == 1 ? *owners.front() : Join(owners), trains);
  }
  if (groups_.empty()) Join({});
}

size_t Forest::links() const {
  size_t links = 0;
  for (const Group& group : groups_) links += group.tree.links();
  return links;
}

Cost Forest::SumUp(Cost incumbent) {
  Cost sum = root_cost_;
  for (Group& group : groups_) {
    group.ceiling = std::min(group.ceiling, group.best.cost);
    group.bound = std::min(group.tree.bound(), group.ceiling);
    if (group.bound == Cost::Infinite()) return Cost::Infinite();
    sum += group.bound - root_cost_;
  }
  if (incumbent < Cost::Infinite()) {
    for (Group& group : groups_)
      group.ceiling = std::min(group.ceiling, incumbent - sum + group.bound);
  }
  return sum;
}

bool Forest::Finished(const Group& group, bool proven) {
  return !group.tree.busy() && !HasWork(group, proven);
}

Forest::Group* Forest::Next(bool proven) {
  Group* next = nullptr;
  for (Group& group : groups_) {
    if (HasWork(group, proven) && (next == nullptr || group.nodes / kTurn < next->nodes / kTurn)) {
      next = &group;
    }
  }
  if (next != nullptr) ++(proven || Proven(*next) ? next->spare_nodes : next->nodes);
  return next;
}

bool Forest::Claim(Group& group, std::span<const TrainId> trains) {
  const auto foreign = [&](TrainId train) {
    return owners_[train] != nullptr && owners_[train] != &group;
  };
  if (std::ranges::any_of(trains, foreign)) return false;
  for (const TrainId train : trains) {
    if (owners_[train] == nullptr) owned_.push_back(train);
    owners_[train] = &group;
  }
  return true;
}

bool Forest::Merge(std::span<const TrainId> trains) {
  const auto parts = OwnersOf(*this, trains);
  const auto finished = [&](const Group* part) { return Finished(*part, false); };
  if (parts.size() < 2 || !std::ranges::all_of(parts, finished)) return false;
  Join(parts);
  return true;
}

Forest::Group& Forest::Join(std::span<Group* const> parts) {
  Cost floor = root_cost_;
  for (const Group* part : parts) floor += std::min(part->tree.bound(), part->ceiling) - root_cost_;
  Group& joined = groups_.emplace_back(floor);
  const auto is_part = [&](const Group* group) {
    return std::ranges::find(parts, group) != parts.end();
  };
  if (parts.empty()) return joined;
  for (const TrainId train : owned_) {
    if (is_part(owners_[train])) owners_[train] = &joined;
  }
  groups_.remove_if([&](const Group& group) { return is_part(&group); });
  return joined;
}

}  // namespace meetpass::engine
