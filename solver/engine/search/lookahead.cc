#include "solver/engine/search/lookahead.h"

#include <algorithm>
#include <utility>

namespace meetpass::engine {
namespace {

using PricedConflict = ConflictBound::PricedConflict;
using Way = ConflictBound::Way;

// These keep one evaluation short, whatever the size of the problem.
constexpr size_t kMostProbed = 128;
constexpr size_t kMostProbedWhenEarliest = 6;
constexpr int kMostRounds = 16;

// A number that orders costs, so that they can be multiplied.
double Weight(Cost cost) {
  constexpr double kTier = 1e9;
  return (static_cast<double>(cost.tier(0)) * kTier + static_cast<double>(cost.tier(1))) * kTier +
         static_cast<double>(cost.tier(2)) + 1;
}

// The product favours a conflict that is dear both ways, as in strong branching.
const PricedConflict& Choose(std::span<const PricedConflict> conflicts, Lookahead::Focus focus) {
  if (focus == Lookahead::Focus::kEarliest) {
    return *std::ranges::min_element(conflicts, {}, &PricedConflict::start);
  }
  return *std::ranges::max_element(conflicts, {}, [](const PricedConflict& priced) {
    return std::pair(Weight(priced.cheapest) * Weight(priced.runner_up), -priced.start);
  });
}

}  // namespace

void ConflictBound::Clear() {
  conflicts_.clear();
  ways_.clear();
  settled_ = 0;
  charges_.clear();
}

void ConflictBound::AddWay(Order order, std::span<const Timeline::Charge> charges) {
  const auto first = static_cast<std::int32_t>(charges_.size());
  Cost rise;
  for (const Timeline::Charge& charge : charges) {
    rise += charge.amount;
    const auto known = std::ranges::find(charges_.begin() + first, charges_.end(), charge.train,
                                         &Timeline::Charge::train);
    if (known == charges_.end()) {
      charges_.push_back(charge);
    } else {
      known->amount += charge.amount;
    }
  }
  ways_.push_back({order, rise, {first, static_cast<std::int32_t>(charges_.size())}});
}

void ConflictBound::Close(Range conflict, Instant start) {
  const Range ways = {static_cast<std::int32_t>(settled_), static_cast<std::int32_t>(ways_.size())};
  std::sort(ways_.begin() + ways.begin, ways_.end(), [](const Way& a, const Way& b) {
    return std::pair(a.rise, a.order) < std::pair(b.rise, b.order);
  });
  conflicts_.push_back({conflict, ways, start, ways_[ways.begin].rise, ways_[ways.begin + 1].rise});
  settled_ = ways_.size();
}

void ConflictBound::Unclaim() {
  for (const Timeline::Charge& charge : charges_) claimed_[charge.train] = Cost();
}

Cost ConflictBound::Surplus(const Way& way) const {
  Cost surplus;
  for (const Timeline::Charge& charge : charges(way)) surplus += Unclaimed(charge);
  return surplus;
}

Cost ConflictBound::Claim(const PricedConflict& priced) {
  Cost amount = Cost::Infinite();
  for (const Way& way : ways(priced)) {
    amount = std::min(amount, Surplus(way));
    if (amount == Cost()) return amount;
  }
  for (const Way& way : ways(priced)) {
    // The slices cut for the other ways serve this one too, as far as it reaches into them.
    Cost wanted = amount;
    for (const auto& charge : charges(way))
      wanted -= std::min(slice_[charge.train], Unclaimed(charge));
    for (const auto& charge : charges(way)) {
      const Cost more = std::min(wanted, Unclaimed(charge) - slice_[charge.train]);
      if (more <= Cost()) continue;
      slice_[charge.train] += more;
      wanted -= more;
    }
  }
  for (const Way& way : ways(priced)) {
    for (const auto& charge : charges(way)) {
      claimed_[charge.train] += std::exchange(slice_[charge.train], Cost());
    }
  }
  return amount;
}

Cost ConflictBound::Bound() {
  std::ranges::sort(conflicts_, [](const PricedConflict& a, const PricedConflict& b) {
    return a.cheapest != b.cheapest ? a.cheapest > b.cheapest : a.ways.begin < b.ways.begin;
  });
  Unclaim();
  Cost bound;
  for (const PricedConflict& priced : conflicts_) bound += Claim(priced);
  return bound;
}

Cost ConflictBound::BoundAfter(const Way& way) {
  Unclaim();
  for (const Timeline::Charge& charge : charges(way)) claimed_[charge.train] = charge.amount;
  Cost bound = way.rise;
  for (const PricedConflict& priced : conflicts_) bound += Claim(priced);
  return bound;
}

Lookahead::Lookahead(Path& path, Listener listener)
    : path_(path),
      listener_(std::move(listener)),
      conflicts_(path.workspace().problem().trains.size()),
      involved_(path.workspace().problem().trains.size()) {}

Lookahead::Outcome Lookahead::Evaluate(Cost cutoff, Focus focus) {
  if (path_.cost() >= cutoff) return Outcome::kDead;
  for (int round = 0; round < kMostRounds; ++round) {
    const Conflicts& conflicts = path_.FindConflicts();
    if (conflicts.empty()) return Outcome::kSolved;
    Select(conflicts, focus == Focus::kEarliest ? kMostProbedWhenEarliest : kMostProbed);
    Step step = Probe(conflicts, cutoff);
    if (step == Step::kOpen) step = Prune(cutoff);
    if (step == Step::kDead) return Outcome::kDead;
    if (step == Step::kForced) continue;

    const PricedConflict& chosen = Choose(conflicts_.all(), focus);
    if (listener_) listener_(conflicts.ways(chosen.conflict));
    ListBranches(chosen, cutoff);
    return branches_.empty() ? Outcome::kDead : Outcome::kBranch;
  }
  return Outcome::kUnfinished;
}

// The earliest conflicts, in the order of time.
void Lookahead::Select(const Conflicts& conflicts, size_t most) {
  const Workspace& workspace = path_.workspace();
  selected_.clear();
  for (const Range conflict : conflicts.ranges) {
    Instant start = ToInstant(kNever);
    for (const Order way : conflicts.ways(conflict)) {
      start = std::min(start, workspace.timeline().start(workspace.ArcOf(way).head));
    }
    selected_.emplace_back(start, conflict);
  }
  most = std::min(most, selected_.size());
  std::ranges::partial_sort(
      selected_, selected_.begin() + static_cast<std::ptrdiff_t>(most), {},
      [](const auto& entry) { return std::pair(entry.first, entry.second.begin); });
  selected_.resize(most);
}

Lookahead::Step Lookahead::Force(Order order, Cost cutoff) {
  return path_.Push({order}, cutoff) ? Step::kForced : Step::kDead;
}

Lookahead::Step Lookahead::Probe(const Conflicts& conflicts, Cost cutoff) {
  Workspace& workspace = path_.workspace();
  conflicts_.Clear();
  Step step = Step::kOpen;
  for (const auto& [start, conflict] : selected_) {
    const Workspace::Mark mark = workspace.mark();
    bool gone = false;  // By a decision forced since the conflicts.were found.
    for (const Order way : conflicts.ways(conflict)) {
      for (const TrainId train : workspace.TrainsOf(way)) involved_.Insert(train);
      ++probes_;
      if (workspace.Decide({way}, cutoff)) {
        gone = workspace.timeline().moves().size() == mark.moves;
        conflicts_.AddWay(way, workspace.timeline().charges().subspan(mark.charges));
      }
      workspace.Undo(mark);
      if (gone) break;
    }
    if (!gone && conflicts_.pending().size() > 1) {
      conflicts_.Close(conflict, start);
      continue;
    }
    if (!gone && listener_) listener_(conflicts.ways(conflict));
    if (conflicts_.pending().empty()) return Step::kDead;
    if (!gone) step = Force(conflicts_.pending().front().order, cutoff);
    if (step == Step::kDead) break;
    conflicts_.DropPending();
  }
  return step;
}

// Holds each way against the cutoff together with what the other conflicts must cost.
Lookahead::Step Lookahead::Prune(Cost cutoff) {
  bound_ = conflicts_.Bound();
  const Cost room = cutoff - path_.cost() - bound_;
  Step step = Step::kOpen;
  for (const PricedConflict& priced : conflicts_.all()) {
    const auto ways = conflicts_.ways(priced);
    const auto fits = [&](const Way& way) { return conflicts_.Surplus(way) < room; };
    const auto first = std::ranges::find_if(ways, fits);
    if (first == ways.end()) return Step::kDead;
    if (std::none_of(first + 1, ways.end(), fits)) step = Force(first->order, cutoff);
    if (step == Step::kDead) break;
  }
  return step;
}

void Lookahead::ListBranches(const PricedConflict& priced, Cost cutoff) {
  const auto ways = conflicts_.ways(priced);
  branches_.clear();
  for (const Way& way : ways) {
    branches_.push_back({way.order, path_.cost() + bound_ + conflicts_.Surplus(way)});
  }
  for (size_t i = 0; i < ways.size(); ++i) {
    Cost& bound = branches_[i].bound;
    if (bound < cutoff) bound = std::max(bound, path_.cost() + conflicts_.BoundAfter(ways[i]));
    // An insertion sort: it keeps the cheaper way first among equal bounds, and does not allocate.
    for (size_t j = i; j > 0 && branches_[j].bound < branches_[j - 1].bound; --j) {
      std::swap(branches_[j], branches_[j - 1]);
    }
  }
  std::erase_if(branches_, [&](const Branch& branch) { return branch.bound >= cutoff; });
}

}  // namespace meetpass::engine
