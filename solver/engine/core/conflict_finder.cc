#include "solver/engine/core/conflict_finder.h"

#include <algorithm>
#include <bit>
#include <map>

namespace meetpass::engine {
namespace {

void AddWays(Order pair, Conflicts& conflicts) {
  conflicts.orders.push_back(pair);
  conflicts.orders.push_back(pair.Reversed());
}

void CloseConflict(Conflicts& conflicts) {
  conflicts.ranges.push_back({conflicts.empty() ? 0 : conflicts.ranges.back().end,
                              static_cast<std::int32_t>(conflicts.orders.size())});
}

Run CurrentRun(const Workspace& workspace, TrainId train) {
  const Range range = workspace.problem().trains[train];
  const Range needs = NeedsOf(workspace.problem(), train);
  const auto resources = workspace.plan().resources.begin();
  Run run{
      train, std::vector<Instant>(range.size()), {resources + needs.begin, resources + needs.end}};
  for (int i = 0; i < range.size(); ++i)
    run.starts[i] = workspace.timeline().start(range.begin + i);
  return run;
}

std::vector<TrainId> Moved(const Workspace& workspace, std::span<const TrainId> displaced) {
  std::vector<TrainId> trains(displaced.begin(), displaced.end());
  for (const auto& move : workspace.timeline().moves()) {
    const TrainId train = workspace.timeline().train(move.operation);
    if (trains.empty() || trains.back() != train) trains.push_back(train);
  }
  std::ranges::sort(trains);
  trains.erase(std::unique(trains.begin(), trains.end()), trains.end());
  return trains;
}

bool OffPlan(const Workspace& workspace, OperationId operation) {
  return workspace.timeline().start(operation) != workspace.plan().starts[operation];
}

}  // namespace

ConflictFinder::ConflictFinder(Workspace& workspace)
    : workspace_(workspace),
      hidden_(workspace.problem().trains.size()),
      candidates_(workspace.problem().needs.size()),
      accounted_(workspace.problem().needs.size()),
      cleared_(workspace.problem().needs.size()),
      cluster_(workspace.problem().needs.size()) {}

void ConflictFinder::Find(const Conflicts& earlier, Conflicts& found) {
  workspace_.Sync();
  candidates_.Clear();
  for (const NeedId need : earlier.suspects) candidates_.Insert(need);
  const auto moves = workspace_.timeline().moves();
  for (const auto& move : moves.subspan(earlier.moves_seen)) {
    const Range needs = workspace_.NeedsAround(move.operation);
    for (NeedId need = needs.begin; need < needs.end; ++need) candidates_.Insert(need);
  }

  found.orders.clear();
  found.ranges.clear();
  found.suspects.clear();
  found.moves_seen = moves.size();
  accounted_.Clear();
  cleared_.Clear();
  pairs_.clear();
  for (const NeedId need : candidates_) Examine(need, found);

  std::ranges::sort(pairs_);
  for (size_t i = 0; i < pairs_.size(); ++i) {
    if (i > 0 && pairs_[i] == pairs_[i - 1]) continue;
    AddWays(pairs_[i], found);
    CloseConflict(found);
  }
  for (const Range clause : workspace_.problem().clauses) ExamineClause(clause, found);
}

void ConflictFinder::ExamineClause(Range clause, Conflicts& found) const {
  for (std::int32_t link = clause.begin; link < clause.end; ++link) {
    if (workspace_.Shortfall(Order::OfLink(link)) <= 0) return;
    const auto [leader, follower] = workspace_.TrainsOf(Order::OfLink(link));
    if (hidden_[leader] != 0 || hidden_[follower] != 0) return;
  }
  for (std::int32_t link = clause.begin; link < clause.end; ++link) {
    found.orders.push_back(Order::OfLink(link));
  }
  CloseConflict(found);
}

// The needs that overlap this one and could be on the same resource.
inline void ConflictFinder::ListRivals(NeedId need) {
  rivals_.clear();
  workspace_.occupancy().ForEachOverlap(need, [&](const Occupancy::Slot& other) {
    if (hidden_[other.train] == 0 &&
        (workspace_.Choices(other.need) & workspace_.Choices(need)) != 0 &&
        !workspace_.Excused(need, other.need)) {
      rivals_.push_back(other.need);
    }
  });
}

void ConflictFinder::Examine(NeedId need, Conflicts& found) {
  ListRivals(need);
  if (rivals_.empty() || hidden_[workspace_.train(need)] != 0) return;
  if (std::ssize(rivals_) < std::popcount(workspace_.Choices(need))) return;

  const size_t pairs_before = pairs_.size();
  for (const NeedId rival : rivals_) {
    if (workspace_.Exclusive(need, rival)) pairs_.push_back(workspace_.Corridor({need, rival}));
  }
  if (pairs_.size() == pairs_before && !accounted_.contains(need) && !cleared_.contains(need) &&
      !FindClique(need, found)) {
    ExamineCluster(need, found);
  }
  if (pairs_.size() > pairs_before || accounted_.contains(need)) found.suspects.push_back(need);
}

// The usual case: one more train than there are resources, all with the same choices.
bool ConflictFinder::FindClique(NeedId need, Conflicts& found) {
  const Occupancy& occupancy = workspace_.occupancy();
  const ResourceSet choices = workspace_.Choices(need);
  const int too_many = std::popcount(choices) + 1;
  std::ranges::sort(rivals_, {}, [&](NeedId rival) { return &occupancy.slot(rival); });
  for (size_t first = 0; first + too_many - 1 <= rivals_.size(); ++first) {
    members_.assign(1, need);
    for (size_t i = first; i < rivals_.size() && std::ssize(members_) < too_many; ++i) {
      const auto overlaps = [&](NeedId member) {
        return occupancy.Overlap(occupancy.slot(member), occupancy.slot(rivals_[i]));
      };
      if (workspace_.Choices(rivals_[i]) == choices && std::ranges::all_of(members_, overlaps)) {
        members_.push_back(rivals_[i]);
      }
    }
    if (std::ssize(members_) < too_many) continue;
    std::ranges::sort(members_);
    for (size_t i = 0; i < members_.size(); ++i) {
      accounted_.Insert(members_[i]);
      for (size_t j = 0; j < i; ++j) AddWays({members_[j], members_[i]}, found);
    }
    CloseConflict(found);
    return true;
  }
  return false;
}

// Gives the colouring the needs that are linked to this one by rivalry. A need with fewer rivals
// than choices is part of no conflict, so `only_crowded` stops there.
void ConflictFinder::GatherCluster(NeedId need, bool only_crowded) {
  cluster_.Clear();
  cluster_.Insert(need);
  members_.clear();
  for (size_t next = 0; next < cluster_.ids().size(); ++next) {
    const NeedId member = cluster_.ids()[next];
    ListRivals(member);
    if (only_crowded && std::ssize(rivals_) < std::popcount(workspace_.Choices(member))) continue;
    members_.push_back(member);
    for (const NeedId rival : rivals_) cluster_.Insert(rival);
  }

  const auto place = [&](NeedId member) { return &workspace_.occupancy().slot(member); };
  std::ranges::sort(members_, {}, place);
  colouring_.Clear();
  for (int vertex = 0; vertex < std::ssize(members_); ++vertex) {
    const NeedId member = members_[vertex];
    colouring_.AddVertex(workspace_.Choices(member), workspace_.plan().resources[member]);
    ListRivals(member);
    for (const NeedId rival : rivals_) {
      if (place(rival) > place(member)) continue;
      const auto at = std::ranges::lower_bound(members_, place(rival), {}, place);
      if (*at == rival) colouring_.AddEdge(static_cast<int>(at - members_.begin()), vertex);
    }
  }
}

void ConflictFinder::ExamineCluster(NeedId need, Conflicts& found) {
  GatherCluster(need, true);
  const Colouring::Verdict verdict = colouring_.Solve();
  const bool colourable = verdict == Colouring::Verdict::kColourable;
  for (const NeedId member : members_) (colourable ? cleared_ : accounted_).Insert(member);
  if (colourable) return;

  gave_up_ |= verdict == Colouring::Verdict::kGaveUp;
  colouring_.Shrink();
  const size_t before = found.orders.size();
  for (int vertex = 0; vertex < std::ssize(members_); ++vertex) {
    for (const int other : colouring_.neighbours(vertex)) {
      if (other < vertex && colouring_.kept(vertex) && colouring_.kept(other)) {
        AddWays({members_[other], members_[vertex]}, found);
      }
    }
  }
  if (found.orders.size() == before + 2) {
    pairs_.push_back(workspace_.Corridor(found.orders.back()));
    found.orders.resize(before);
  } else {
    CloseConflict(found);
  }
}

bool ConflictFinder::KeepsItsResource(NeedId need) {
  const auto& planned = workspace_.plan().resources;
  if (planned[need] == kNoResource || (workspace_.Choices(need) >> planned[need] & 1) == 0) {
    return false;
  }
  ListRivals(need);
  return std::ranges::none_of(rivals_,
                              [&](NeedId rival) { return planned[rival] == planned[need]; });
}

std::vector<Order> ConflictFinder::NearMisses(std::span<const TrainId> displaced,
                                              bool planned_together) {
  workspace_.Sync();
  const auto& planned = workspace_.plan().resources;
  std::vector<Order> orders;
  for (const TrainId train : Moved(workspace_, displaced)) {
    const Range needs = NeedsOf(workspace_.problem(), train);
    for (NeedId need = needs.begin; need < needs.end && hidden_[train] == 0; ++need) {
      ListRivals(need);
      for (const NeedId rival : rivals_) {
        if (planned[need] == kNoResource || (planned[rival] == planned[need]) != planned_together)
          continue;
        for (const Order order : {Order{need, rival}, Order{rival, need}}) {
          if (workspace_.Shortfall(order) < kTicksPerSecond / 2) orders.push_back(order);
        }
      }
    }
  }
  return orders;
}

std::optional<Solution> ConflictFinder::Assign(std::span<const TrainId> displaced) {
  workspace_.Sync();
  const Problem& problem = workspace_.problem();
  Solution solution{.runs = {}, .cost = workspace_.timeline().cost()};
  std::map<TrainId, Run> runs;
  const auto run_of = [&](TrainId train) -> Run& {
    if (!runs.contains(train)) runs[train] = CurrentRun(workspace_, train);
    return runs[train];
  };
  cleared_.Clear();
  for (const TrainId train : Moved(workspace_, displaced)) {
    if (hidden_[train] != 0) continue;
    bool off_plan = false;
    for (OperationId id = problem.trains[train].begin; id < problem.trains[train].end; ++id) {
      off_plan |= OffPlan(workspace_, id);
    }
    if (off_plan) run_of(train);
    const Range needs = NeedsOf(problem, train);
    for (NeedId need = needs.begin; need < needs.end; ++need) {
      if (cleared_.contains(need) || KeepsItsResource(need)) continue;
      GatherCluster(need, false);
      if (colouring_.Solve() != Colouring::Verdict::kColourable) {
        gave_up_ = true;
        return std::nullopt;
      }
      colouring_.Settle();
      for (int vertex = 0; vertex < std::ssize(members_); ++vertex) {
        const NeedId member = members_[vertex];
        cleared_.Insert(member);
        if (colouring_.colour(vertex) == workspace_.plan().resources[member]) continue;
        const TrainId owner = workspace_.train(member);
        run_of(owner).resources[member - NeedsOf(problem, owner).begin] = colouring_.colour(vertex);
        ++solution.changes;
      }
    }
  }
  for (auto& [train, run] : runs) solution.runs.push_back(std::move(run));
  solution.changes += CountReorders(solution.runs);
  return solution;
}

// The pairs of needs that were planned on one resource and now start the other way round.
std::int64_t ConflictFinder::CountReorders(std::span<const Run> runs) const {
  const Problem& problem = workspace_.problem();
  const Plan& plan = workspace_.plan();
  const Occupancy& occupancy = workspace_.occupancy();
  const auto planned = [&](NeedId need) { return plan.starts[problem.needs[need].operation]; };
  Instant latest = 0;  // The most that anything is later than planned.
  for (const Run& run : runs) {
    for (int i = 0; i < std::ssize(run.starts); ++i) {
      latest = std::max(latest, run.starts[i] - plan.starts[problem.trains[run.train].begin + i]);
    }
  }
  std::int64_t count = 0;
  for (const Run& run : runs) {
    const Range needs = NeedsOf(problem, run.train);
    for (NeedId need = needs.begin; need < needs.end; ++need) {
      const Instant start = occupancy.slot(need).start;
      if (start == planned(need)) continue;
      const auto shares = [&](const Occupancy::Slot& other) {
        return plan.resources[other.need] == plan.resources[need] && hidden_[other.train] == 0;
      };
      for (const auto& other : occupancy.After(need)) {
        if (other.start > planned(need) + latest) break;
        count +=
            shares(other) && other.start > start && planned(other.need) < planned(need) ? 1 : 0;
      }
      // A pair that both moved is counted from its first, above.
      const auto before = occupancy.Before(need);
      for (size_t i = before.size(); i-- > 0;) {
        const Occupancy::Slot& other = before[i];
        if (other.start <= planned(need)) break;
        count += shares(other) && other.start < start && other.start == planned(other.need) ? 1 : 0;
      }
    }
  }
  return count;
}

}  // namespace meetpass::engine
