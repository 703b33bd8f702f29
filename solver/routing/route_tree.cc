#include "solver/routing/route_tree.h"

#include <algorithm>
#include <utility>

namespace meetpass::solver {
namespace {

// Some 100 MB at worst.
constexpr size_t kMostNodes = 100'000;

constexpr auto kWorse = [](const auto& a, const auto& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.turns.size() < b.turns.size();
};

}  // namespace

RouteTree::RouteTree(const Layout& layout, const Plan& plan, Board& board)
    : layout_(layout),
      plan_(plan),
      board_(board),
      lineup_(layout),
      pathfinder_(lineup_),
      open_(1) {}

void RouteTree::TakeNode() {
  std::ranges::pop_heap(open_, kWorse);
  node_ = std::move(open_.back());
  open_.pop_back();
  solver_.reset();
  routes_.emplace(layout_, plan_, node_->turns);
  if (routes_->possible()) {
    solver_.emplace(routes_->chains());
  } else {
    node_.reset();
  }
}

void RouteTree::Report(Author method) {
  Cost bound = std::min(board_.cost(), lost_);
  if (node_) bound = std::min(bound, node_->bound);
  if (!open_.empty()) bound = std::min(bound, open_.front().bound);
  board_.Bound(bound, method);
}

void RouteTree::Run(Author method, std::chrono::steady_clock::time_point deadline,
                    const KeepGoing& keep_going) {
  for (Report(method); (node_ || !open_.empty()) && !board_.closed(); Report(method)) {
    if (std::chrono::steady_clock::now() >= deadline || !keep_going()) return;
    if (!node_) TakeNode();
    if (!node_) continue;
    const auto less_offset = [&](Cost cost) {
      return cost == Cost::Infinite() ? cost : cost - routes_->offset();
    };
    solver_->Run(method, less_offset(board_.cost()), deadline, keep_going);
    const Board::Standing relaxed = solver_->board().standing();
    const Cost least = std::min(relaxed.bound, relaxed.cost).proven_part();
    node_->bound =
        std::max(node_->bound, std::min(least + routes_->offset().proven_part(), Cost::Infinite()));
    Plan plan = EmptyPlan(layout_.problem);
    if (routes_->gaps().empty() && solver_->Lift(plan)) {
      board_.Offer(SolutionOf(layout_.problem, plan), relaxed.found_by);
    }
    if (!relaxed.closed()) continue;
    if (node_->bound < board_.cost().proven_part() && !routes_->gaps().empty()) {
      node_->turns.push_back(FillGaps(method));
      if (open_.size() >= kMostNodes) lost_ = std::min(lost_, node_->bound);
      for (const bool taken : {false, true}) {
        if (open_.size() >= kMostNodes && node_->bound >= lost_) break;
        node_->turns.back().taken = taken;
        open_.push_back(*node_);
        std::ranges::push_heap(open_, kWorse);
      }
    }
    node_.reset();
  }
}

// Offers the solution that this gives, if any, and says where to split the node.
Turn RouteTree::FillGaps(Author method) {
  const std::vector<Lineup::Gap>& gaps = routes_->gaps();
  OperationId culprit = gaps.front().stub;
  Plan plan = EmptyPlan(layout_.problem);
  if (!solver_->Lift(plan) || !lineup_.Load(plan, gaps)) return {culprit};
  Cost worst;
  for (const Lineup::Gap gap : gaps) {
    const Cost before = lineup_.cost();
    const Lineup::Stretch* stretch = pathfinder_.Find(gap, {});
    if (stretch != nullptr) lineup_.Fill(gap, *stretch);
    if (stretch == nullptr || !lineup_.Settle()) return {gap.stub};
    if (lineup_.cost() - before <= worst) continue;
    worst = lineup_.cost() - before;
    culprit = Culprit(gap, stretch);
  }
  board_.Offer(SolutionOf(layout_.problem, lineup_.ToPlan()), method);
  return {culprit};
}

// In a gap that has been filled: an undecided operation that waits for another train or makes one
// wait, if there is any.
OperationId RouteTree::Culprit(Lineup::Gap gap, const Lineup::Stretch* stretch) const {
  OperationId culprit = gap.stub;
  for (const OperationId id : stretch->operations) {
    if (!routes_->undecided(id)) continue;
    const OperationId end = lineup_.next(id);
    bool tight = lineup_.WaitBefore(id) > 0;
    lineup_.ForEachEffect(end, [&](OperationId effect, Instant /*lag*/) {
      tight |= effect != lineup_.next(end) && lineup_.CauseOf(effect) == end;
    });
    if (tight) return id;
    if (culprit == gap.stub) culprit = id;
  }
  return culprit;
}

}  // namespace meetpass::solver
