#include "solver/engine/cbc/conflict_generation.h"

#include <algorithm>
#include <list>
#include <set>
#include <utility>

#include "solver/engine/cbc/conflict_model.h"
#include "solver/engine/core/path.h"
#include "solver/engine/milp/worker.h"
#include "solver/engine/search/descent.h"

namespace meetpass::engine {
namespace {

constexpr size_t kMostRemembered = 200;
constexpr size_t kSharedPerRound = 40;
constexpr std::int64_t kDeadEndsPerMending = 4;
// Above any cost in one tier.
constexpr std::int64_t kAnyAmount = std::int64_t{1} << 40;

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
  if (conflict.front().is_link()) return true;
  std::vector<NeedId> needs;
  for (const Order way : conflict) {
    const OperationId end = workspace.problem().needs[way.first].operation + 1;
    if (workspace.timeline().fixed(end) && workspace.Shortfall(way) <= 0) return false;
    if (workspace.Excused(way.first, way.second)) return false;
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
  Generation(ConflictFinder& finder, const Root& root, Incumbent& incumbent,
             std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going)
      : incumbent_(incumbent),
        deadline_(deadline),
        keep_going_(keep_going),
        path_(finder, root),
        lookahead_(path_, [this](std::span<const Order> ways) {
          Add({ways.begin(), ways.end()});
        }) {}

  void Run(std::vector<Disjunction>& memory) {
    for (Disjunction& conflict : std::exchange(memory, {})) {
      if (StillOpen(path_.workspace(), conflict)) Add(std::move(conflict));
    }
    while (keep_going_() && !incumbent_.closed()) {
      Examine();
      for (Disjunction& conflict : incumbent_.Shared(shared_seen_, kSharedPerRound)) {
        ++shared_seen_;
        Add(std::move(conflict));
      }
      if (!SolveStaleParts()) break;
    }
    const size_t kept = std::min(met_.size(), kMostRemembered);
    for (size_t i = met_.size() - kept; i < met_.size(); ++i) memory.push_back(*met_[i]);
  }

 private:
  Cost cutoff() const { return incumbent_.cost().proven_part(); }

  // The part that holds all the trains of these orders, made by joining others if need be.
  Part& PartFor(std::span<const Order> orders) {
    Part joined;
    for (const Order order : orders) {
      for (const TrainId train : path_.workspace().TrainsOf(order)) joined.trains.insert(train);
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
      incumbent_.Share(*known);
    }
    return part;
  }

  // Moves the path to these orders. False if they deadlock or cost too much.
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
    if (const std::vector<Order> orders = Answer(); Follow(orders)) {
      Harvest(/*is_answer=*/true);
    } else {
      Forbid(orders);
    }
    for (const std::vector<Order>& orders : std::exchange(runners_up_, {})) {
      if (Follow(orders)) Harvest(/*is_answer=*/false);
    }
    path_.Truncate(0);
  }

  // After Follow has failed: a swap at zero release time, or rounding, got past the MILP.
  void Forbid(std::vector<Order> orders) {
    orders.resize(std::min(orders.size(), path_.size() + 1));
    for (size_t i = orders.size(); i-- > 0 && keep_going_();) {
      const Order dropped = orders[i];
      orders.erase(orders.begin() + static_cast<std::ptrdiff_t>(i));
      if (Follow(orders)) orders.push_back(dropped);
    }
    Part& part = PartFor(orders);
    part.nogoods.push_back(std::move(orders));
    part.stale = true;
  }

  // Takes in the conflicts.at the end of the path, and those that mending them greedily runs into.
  void Harvest(bool is_answer) {
    const Conflicts& conflicts = path_.FindConflicts();
    if (conflicts.empty()) return Offer(Author::kCbc);
    for (const Range conflict : conflicts.ranges) {
      const auto ways = conflicts.ways(conflict);
      Add({ways.begin(), ways.end()}).stale |= is_answer;
    }
    const size_t depth = path_.size();
    for (const auto focus : {Lookahead::Focus::kCostliest, Lookahead::Focus::kEarliest}) {
      Descent descent(path_, lookahead_, focus);
      if (descent.Next(cutoff(), kDeadEndsPerMending, keep_going_) == Descent::Result::kSolved) {
        Offer(Author::kGreedy);
      }
      path_.Truncate(depth);
    }
  }

  void Offer(Author author) {
    if (auto solution = path_.Assign()) incumbent_.Offer(*std::move(solution), author);
  }

  // False when there is nothing more to be learnt.
  bool SolveStaleParts() {
    for (Part& part : parts_) {
      if (!part.stale || incumbent_.closed()) continue;
      const Cost root = path_.root().mark.cost.proven_part();
      Cost others;
      for (const Part& other : parts_) others += &other == &part ? Cost() : other.rise;
      const Cost limit = cutoff();
      const bool bounded = limit < Cost::Infinite();
      const bool answered = Solve(part, bounded ? limit - root - others : limit);
      if (path_.finder().gave_up()) return false;
      incumbent_.Couple({part.trains.begin(), part.trains.end()});
      incumbent_.Bound(std::min(limit, root + others + part.rise), Author::kCbc);
      if (!answered) return false;
    }
    return !path_.finder().gave_up();
  }

  // Finds the part's least rise below `room`, a tier at a time. False if there is none, or no time.
  bool Solve(Part& part, Cost room) {
    // An equal objective will do if the second tier has room.
    const std::int64_t too_much = room.tier(0) + (room.tier(1) > 0 ? 1 : 0);
    if (room.tier(1) <= 0 || part.rise.tier(0) < room.tier(0)) {
      ConflictModel conflicts(path_.workspace(), part.conflicts, part.nogoods, room);
      const milp::Result result = Minimise(conflicts, 0, too_much);
      if (result.complete && result.solutions.empty()) part.rise = std::max(part.rise, room);
      if (!Take(part, conflicts, result, 0)) return false;
      if (conflicts.objective(1).empty()) return true;
    }

    const std::int64_t objective = part.rise.tier(0);
    if (objective < room.tier(0)) room = Cost(objective, kAnyAmount);
    ConflictModel conflicts(path_.workspace(), part.conflicts, part.nogoods, room);
    if (!conflicts.objective(0).empty()) {
      conflicts.model().AddRow(-milp::kUnbounded, conflicts.objective(0),
                               static_cast<double>(objective));
    }
    const milp::Result result = Minimise(conflicts, 1, room.tier(1));
    // With any amount allowed, the first tier's answer should have been found again.
    if (result.complete && result.solutions.empty() && room.tier(1) < kAnyAmount) {
      part.rise = std::max(part.rise, room);
    }
    return Take(part, conflicts, result, 1);
  }

  milp::Result Minimise(ConflictModel& conflicts, int tier, std::int64_t too_much) {
    milp::Model& model = conflicts.model();
    incumbent_.CountModel(std::ssize(model.columns), std::ssize(model.rows));
    if (conflicts.impossible()) return {.complete = true, .bound = 0, .solutions = {}};
    if (model.columns.empty()) return {.complete = true, .bound = 0, .solutions = {{}}};
    model.SetObjective(conflicts.objective(tier));
    const double limit = too_much < kAnyAmount ? static_cast<double>(too_much) : milp::kUnbounded;
    return milp::Solve(model, {.cutoff = limit}, deadline_, keep_going_);
  }

  // Gives the part the bound and the answer of a MILP. False if that has no proven answer.
  bool Take(Part& part, const ConflictModel& conflicts, const milp::Result& result, int tier) {
    if (result.complete && result.solutions.empty()) return false;
    const std::int64_t bound = std::min(milp::WholeBound(result.bound), kAnyAmount);
    part.rise = std::max(part.rise, tier == 0 ? Cost(bound) : Cost(part.rise.tier(0), bound));
    if (!result.complete) return false;
    part.orders = conflicts.Orders(result.solutions.front());
    part.stale = false;
    for (const auto& values : std::span(result.solutions).subspan(1)) {
      std::ranges::copy(conflicts.Orders(values),
                        std::back_inserter(runners_up_.emplace_back(Answer(&part))));
    }
    return true;
  }

  Incumbent& incumbent_;
  std::chrono::steady_clock::time_point deadline_;
  const KeepGoing& keep_going_;
  Path path_;
  Lookahead lookahead_;
  std::list<Part> parts_;
  std::set<Disjunction> known_;
  std::vector<const Disjunction*> met_;
  std::vector<std::vector<Order>> runners_up_;  // Other solutions that CBC came across.
  size_t shared_seen_ = 0;
};

}  // namespace

void RunConflictGeneration(ConflictFinder& finder, const Root& root, Incumbent& incumbent,
                           std::vector<Disjunction>& memory,
                           std::chrono::steady_clock::time_point deadline,
                           const KeepGoing& keep_going) {
  Generation(finder, root, incumbent, deadline, keep_going).Run(memory);
}

}  // namespace meetpass::engine
