#include "solver/engine/routing/route_tree.h"

#include <algorithm>
#include <utility>

namespace meetpass::engine {
namespace {

// Some 100 MB at worst.
constexpr size_t kMostNodes = 100'000;

constexpr auto kWorse = [](const auto& a, const auto& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.turns.size() < b.turns.size();
};

}  // namespace

Routes::Routes(const Layout& layout, const Plan& plan, std::span<const Turn> turns)
    : layout_(layout),
      problem_(layout.problem),
      chains_(problem_, plan),
      places_(layout.steps.size()) {
  for (const Turn turn : turns) {
    places_[turn.operation].banned = !turn.taken;
    places_[turn.operation].shared = turn.taken;
  }
  for (const Range train : problem_.trains) {
    FindOpen(train);
    possible_ = places_[train.begin].open;
    if (!possible_) return;
    AddTrain(train);
  }
  chains_.AddClauses();
}

bool Routes::Leads(OperationId from, OperationId to) const {
  return places_[to].open && to <= places_[from].next_taken;
}

// Leaves open the operations that lie on some route which the train alone could run in time.
void Routes::FindOpen(Range train) {
  for (OperationId id = train.end - 1, taken = id; id >= train.begin; --id) {
    places_[id].next_taken = taken;
    if (places_[id].shared || layout_.steps[id].fixed) taken = id;
  }
  places_[train.begin].earliest = 0;
  for (OperationId id = train.begin; id < train.end; ++id) {
    const Layout::Step& step = layout_.steps[id];
    Place& place = places_[id];
    const bool reached = place.earliest < ToInstant(kNever);
    place.earliest = step.fixed ? step.earliest : std::max(place.earliest, step.earliest);
    place.open = reached && !place.banned && place.earliest <= step.latest;
    for (const OperationId next : SuccessorsOf(problem_, id)) {
      if (!place.open || next > place.next_taken) continue;
      places_[next].earliest = std::min(places_[next].earliest, place.earliest + step.duration);
    }
  }
  for (OperationId id = train.end - 1; id-- > train.begin;) {
    places_[id].open &= std::ranges::any_of(SuccessorsOf(problem_, id),
                                            [&](OperationId next) { return Leads(id, next); });
  }
}

// An operation is on every route unless some step leaps over it.
void Routes::AddTrain(Range train) {
  OperationId reach = train.begin;
  OperationId last = kNoOperation;
  for (OperationId id = train.begin; id < train.end; ++id) {
    Place& place = places_[id];
    if (!place.open) continue;
    place.shared = reach == id;
    for (const OperationId next : SuccessorsOf(problem_, id)) {
      if (Leads(id, next)) reach = std::max(reach, next);
    }
    if (!place.shared) continue;
    if (last != kNoOperation) AddGap(last, id);
    Operation& copy = chains_.Add(last = id);
    if (!layout_.steps[id].fixed) copy.earliest = ToSeconds(place.earliest);
  }
  chains_.EndTrain();
}

// Adds a stub if there is anything open between two shared operations.
void Routes::AddGap(OperationId from, OperationId to) {
  // From the start of each operation to that of `to`.
  std::vector<Seconds> durations(to - from + 1, kNever);
  std::vector<Cost> costs(to - from + 1, Cost::Infinite());
  durations.back() = 0;
  costs.back() = Cost();
  OperationId first = to;
  Operation stub{.earliest = kNever, .latest = 0};
  for (OperationId id = to - 1; id >= from; --id) {
    if (!places_[id].open) continue;
    for (const OperationId next : SuccessorsOf(problem_, id)) {
      if (!Leads(id, next)) continue;
      durations[id - from] = std::min(durations[id - from], durations[next - from]);
      costs[id - from] = std::min(costs[id - from], costs[next - from]);
      if (id != from) continue;
      stub.earliest = std::min(stub.earliest, problem_.operations[next].earliest);
      stub.latest = std::max(stub.latest, problem_.operations[next].latest);
    }
    if (id == from) break;
    first = id;
    durations[id - from] += problem_.operations[id].least_duration;
    costs[id - from] += CostOf(problem_, id, places_[id].earliest);
  }
  if (first == to) return;
  stub.least_duration = durations.front();
  offset_ += costs.front();
  chains_.AddStub(first, stub);
  gaps_.push_back({first, to});
}

RouteTree::RouteTree(const Layout& layout, const Plan& plan, Incumbent& incumbent)
    : layout_(layout),
      plan_(plan),
      incumbent_(incumbent),
      graph_(layout),
      pathfinder_(graph_),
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
  Cost bound = std::min(incumbent_.cost(), lost_);
  if (node_) bound = std::min(bound, node_->bound);
  if (!open_.empty()) bound = std::min(bound, open_.front().bound);
  incumbent_.Bound(bound, method);
}

void RouteTree::Run(Author method, std::chrono::steady_clock::time_point deadline,
                    const KeepGoing& keep_going) {
  for (Report(method); (node_ || !open_.empty()) && !incumbent_.closed(); Report(method)) {
    if (std::chrono::steady_clock::now() >= deadline || !keep_going()) return;
    if (!node_) TakeNode();
    if (!node_) continue;
    const auto less_offset = [&](Cost cost) {
      return cost == Cost::Infinite() ? cost : cost - routes_->offset();
    };
    solver_->Run(method, less_offset(incumbent_.cost()), deadline, keep_going);
    const Incumbent::Standing relaxed = solver_->incumbent().standing();
    const Cost least = std::min(relaxed.bound, relaxed.cost).proven_part();
    node_->bound =
        std::max(node_->bound, std::min(least + routes_->offset().proven_part(), Cost::Infinite()));
    Plan plan = EmptyPlan(layout_.problem);
    if (routes_->gaps().empty() && solver_->Lift(plan)) {
      incumbent_.Offer(SolutionOf(layout_.problem, plan), relaxed.found_by);
    }
    if (!relaxed.closed()) continue;
    if (node_->bound < incumbent_.cost().proven_part() && !routes_->gaps().empty()) {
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
  const std::vector<QueueGraph::Gap>& gaps = routes_->gaps();
  OperationId culprit = gaps.front().stub;
  Plan plan = EmptyPlan(layout_.problem);
  if (!solver_->Lift(plan) || !graph_.Load(plan, gaps)) return {culprit};
  Cost worst;
  for (const QueueGraph::Gap gap : gaps) {
    const Cost before = graph_.cost();
    const QueueGraph::Stretch* stretch = pathfinder_.Find(gap, {});
    if (stretch != nullptr) graph_.Fill(gap, *stretch);
    if (stretch == nullptr || !graph_.Settle()) return {gap.stub};
    if (graph_.cost() - before <= worst) continue;
    worst = graph_.cost() - before;
    culprit = Culprit(gap, stretch);
  }
  incumbent_.Offer(SolutionOf(layout_.problem, graph_.ToPlan()), method);
  return {culprit};
}

// In a gap that has been filled: an undecided operation that waits for another train or makes one
// wait, if there is any.
OperationId RouteTree::Culprit(QueueGraph::Gap gap, const QueueGraph::Stretch* stretch) const {
  OperationId culprit = gap.stub;
  for (const OperationId id : stretch->operations) {
    if (!routes_->undecided(id)) continue;
    const OperationId end = graph_.next(id);
    bool tight = graph_.WaitBefore(id) > 0;
    graph_.ForEachEffect(end, [&](OperationId effect, Instant /*lag*/) {
      tight |= effect != graph_.next(end) && graph_.CauseOf(effect) == end;
    });
    if (tight) return id;
    if (culprit == gap.stub) culprit = id;
  }
  return culprit;
}

}  // namespace meetpass::engine
