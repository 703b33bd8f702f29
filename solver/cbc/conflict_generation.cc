#include "solver/cbc/conflict_generation.h"

#include <algorithm>
#include <cstdlib>
#include <list>
#include <set>
#include <utility>

#include "solver/cbc/conflict_model.h"
#include "solver/core/path.h"
#include "solver/milp/worker.h"
#include "solver/search/descent.h"

namespace meetpass::solver {
namespace {
static int Env(const char* n, int d) {
  const char* v = getenv(n);
  return v ? atoi(v) : d;
}

constexpr size_t kMostRemembered = 200;
constexpr size_t kSharedPerRound = 40;

// Trains that are linked by conflicts, and what is known of their MILP.
struct Part {
  std::set<TrainId> trains;
  std::vector<Disjunction> conflicts;
  std::vector<Nogood> nogoods;
  Cost rise;                  // A lower bound.
  std::vector<Order> orders;  // Its last answer.
  bool stale = false;         // That answer is known not to do.
};

// Whether a conflict of an earlier solve still is one, and is still to be decided.
bool StillOpen(const Workspace& workspace, const Disjunction& conflict) {
  std::vector<NeedId> needs;
  for (const Order way : conflict) {
    const OperationId end = workspace.problem().needs[way.first].operation + 1;
    if (workspace.timeline().fixed(end) && workspace.Shortfall(way) <= 0) return false;
    if (needs.empty() || needs.back() != way.first) needs.push_back(way.first);
  }
  Colouring colouring;
  for (const NeedId need : needs) colouring.AddVertex(workspace.Choices(need), kNoResource);
  const auto vertex = [&](NeedId need) {
    return static_cast<int>(std::ranges::lower_bound(needs, need) - needs.begin());
  };
  for (const Order way : conflict) {
    if (way.first < way.second) colouring.AddEdge(vertex(way.first), vertex(way.second));
  }
  return colouring.Solve() == Colouring::Verdict::kImpossible;
}

class Generation {
 public:
  Generation(ConflictFinder& finder, const Root& root, Board& board,
             std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going)
      : board_(board),
        deadline_(deadline),
        keep_going_(keep_going),
        path_(finder, root),
        lookahead_(path_) {}

  void Run(std::vector<Disjunction>& memory) {
    for (Disjunction& conflict : std::exchange(memory, {})) {
      if (StillOpen(path_.workspace(), conflict)) Add(std::move(conflict));
    }
    while (keep_going_() && !board_.closed()) {
      Examine();
      for (Disjunction& conflict : board_.Shared(shared_seen_, kSharedPerRound)) {
        ++shared_seen_;
        Add(std::move(conflict));
      }
      if (!SolveStaleParts()) break;
    }
    const size_t kept = std::min(met_.size(), kMostRemembered);
    for (size_t i = met_.size() - kept; i < met_.size(); ++i) memory.push_back(*met_[i]);
  }

 private:
  Cost cutoff() const { return board_.cost().proven_part(); }

  // The part that holds all the trains of these orders, made by joining others if need be.
  Part& PartFor(std::span<const Order> orders) {
    Part joined;
    for (const Order order : orders) {
      joined.trains.insert(
          {path_.workspace().train(order.first), path_.workspace().train(order.second)});
    }
    const std::set<TrainId> trains = joined.trains;
    Part* found = nullptr;
    for (auto part = parts_.begin(); part != parts_.end();) {
      if (std::ranges::none_of(trains,
                               [&](TrainId train) { return part->trains.contains(train); })) {
        ++part;
      } else if (found == nullptr) {
        found = &*part++;
      } else {
        found->trains.merge(part->trains);
        std::ranges::move(part->conflicts, std::back_inserter(found->conflicts));
        std::ranges::move(part->nogoods, std::back_inserter(found->nogoods));
        std::ranges::copy(part->orders, std::back_inserter(found->orders));
        found->rise += part->rise;
        found->stale |= part->stale;
        part = parts_.erase(part);
      }
    }
    if (found == nullptr) found = &parts_.emplace_back();
    found->trains.merge(joined.trains);
    return *found;
  }

  Part& Add(Disjunction conflict) {
    std::ranges::sort(conflict);
    Part& part = PartFor(conflict);
    const auto [known, added] = known_.insert(std::move(conflict));
    if (added) {
      met_.push_back(&*known);
      part.conflicts.push_back(*known);
      board_.Share(*known);
    }
    return part;
  }

  // Moves the path to these orders, leaving out those that hold anyway.
  bool Follow(std::span<const Order> orders) {
    path_.Truncate(0);
    const Cost limit = cutoff();
    return std::ranges::all_of(orders, [&](Order order) { return path_.Push({order}, limit); }) &&
           path_.cost() < limit;
  }

  std::vector<Order> Answer(const Part* replaced = nullptr) const {
    std::vector<Order> orders;
    for (const Part& part : parts_) {
      if (&part != replaced) orders.insert(orders.end(), part.orders.begin(), part.orders.end());
    }
    return orders;
  }

  // Works out the times of the parts' answers, and marks as stale the parts whose answers fail.
  void Examine() {
    std::vector<Order> orders = Answer();
    if (!Follow(orders)) {
      // A swap at zero release time, or rounding, got past the MILP.
      orders.resize(std::min(orders.size(), path_.size() + 1));
      for (size_t i = orders.size(); i-- > 0 && keep_going_();) {
        const Order dropped = orders[i];
        orders.erase(orders.begin() + static_cast<std::ptrdiff_t>(i));
        if (Follow(orders)) orders.push_back(dropped);
      }
      Part& part = PartFor(orders);
      part.nogoods.push_back(orders);
      part.stale = true;
    } else {
      Harvest(true);
    }
    for (auto& other : std::exchange(others_, {})) {
      if (Follow(other)) Harvest(false);
    }
    path_.Truncate(0);
  }

  void Harvest(bool answer) {
    const Conflicts& conflicts = path_.FindConflicts();
    const bool solved = conflicts.empty();
    for (const Range conflict : conflicts.ranges) {
      const auto ways = conflicts.ways(conflict);
      Add({ways.begin(), ways.end()}).stale |= answer;
    }
    if (solved) return Offer(first_ ? Author::kGreedy : Author::kCbc);
    const size_t depth = path_.size();
    for (const auto focus : {Lookahead::Focus::kCostliest, Lookahead::Focus::kEarliest}) {
      if (!(Env("FOCUS", 3) >> (int)focus & 1)) continue;
      const bool had = board_.cost() < Cost::Infinite() && !first_;
      lookahead_.on_conflict = [&](std::span<const Order> ways, int kind) {
        if ((had || Env("FIRST", 1)) && (Env("KINDS", 3) >> kind & 1))
          Add({ways.begin(), ways.end()});
      };
      Descent descent(path_, lookahead_, focus);
      if (descent.Next(cutoff(), Env("DEAD", 4), keep_going_) == Descent::Result::kSolved)
        Offer(Author::kGreedy);
      path_.Truncate(depth);
    }
    first_ = false;
  }

  void Offer(Author author) {
    if (auto solution = path_.Assign()) board_.Offer(*std::move(solution), author);
  }

  // False when there is nothing more to be learnt.
  bool SolveStaleParts() {
    for (Part& part : parts_) {
      if (!part.stale || board_.closed()) continue;
      const Cost root = path_.root().mark.cost.proven_part();
      Cost others;
      for (const Part& other : parts_) others += &other == &part ? Cost() : other.rise;
      const Cost limit = cutoff();
      const bool bounded = limit < Cost::Infinite();
      const bool answered = Solve(part, bounded ? limit - root - others : limit);
      if (path_.finder().gave_up()) return false;
      board_.Bound(std::min(limit, root + others + part.rise), Author::kCbc);
      if (!answered) return false;
    }
    return !path_.finder().gave_up();
  }

  // Finds the part's least rise below `room`, a tier at a time. False if there is none, or no time.
  bool Solve(Part& part, Cost room) {
    Cost settled;
    for (int tier = 0; tier < Cost::kProvenTiers; ++tier) {
      // In the last tier a solution must be better; in the one before, as good may do.
      const bool last = tier + 1 == Cost::kProvenTiers;
      if (!last && room.tier(1) > 0 && part.rise.tier(0) == room.tier(0)) {
        settled = Cost(room.tier(0));
        continue;
      }
      ConflictModel conflicts(path_.workspace(), part.conflicts, part.nogoods, room);
      milp::Model& model = conflicts.model();
      if (last && conflicts.objective(1).empty() && !part.stale) break;
      if (last && !conflicts.objective(0).empty()) {
        model.AddRow(-milp::kUnbounded, conflicts.objective(0),
                     static_cast<double>(settled.tier(0)));
      }
      model.SetObjective(conflicts.objective(tier));
      board_.CountModel(std::ssize(model.columns), std::ssize(model.rows));

      milp::Options options;
      if (room < Cost::Infinite() && !last)
        options.cutoff = static_cast<double>(room.tier(0) + (room.tier(1) > 0 ? 1 : 0));
      if (last && settled.tier(0) == room.tier(0))
        options.cutoff = static_cast<double>(room.tier(1));
      milp::Result result{.complete = true, .bound = 0, .solutions = {}};
      if (!conflicts.impossible()) {
        if (model.columns.empty())
          result.solutions.emplace_back();
        else
          result = milp::Solve(model, options, deadline_, keep_going_);
      }
      if (result.complete && result.solutions.empty()) {
        // With no cutoff in the last tier, the answer of the first should have been found again.
        if (!last || options.cutoff < milp::kUnbounded) part.rise = std::max(part.rise, room);
        return false;
      }
      settled += Cost::InTier(tier, milp::WholeBound(result.bound));
      part.rise = std::max(part.rise, settled);
      if (!result.complete) return false;
      part.orders = conflicts.Orders(result.solutions.front());
      part.stale = false;
      for (size_t i = last ? 0 : 0; i < result.solutions.size(); ++i) {
        if (i == 0) continue;
        auto& other = others_.emplace_back(Answer(&part));
        std::ranges::copy(conflicts.Orders(result.solutions[i]), std::back_inserter(other));
      }
      if (conflicts.objective(1).empty()) break;
      if (settled.tier(0) < room.tier(0)) room = Cost(settled.tier(0), std::int64_t{1} << 40);
    }
    return true;
  }

  Board& board_;
  std::chrono::steady_clock::time_point deadline_;
  const KeepGoing& keep_going_;
  Path path_;
  Lookahead lookahead_;
  std::list<Part> parts_;
  std::set<Disjunction> known_;
  std::vector<const Disjunction*> met_;
  std::vector<std::vector<Order>> others_;
  size_t shared_seen_ = 0;
  bool first_ = true;
};

}  // namespace

void RunConflictGeneration(ConflictFinder& finder, const Root& root, Board& board,
                           std::vector<Disjunction>& memory,
                           std::chrono::steady_clock::time_point deadline,
                           const KeepGoing& keep_going) {
  Generation(finder, root, board, deadline, keep_going).Run(memory);
}

}  // namespace meetpass::solver
