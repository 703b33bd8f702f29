#pragma once

#include <array>
#include <compare>
#include <optional>
#include <vector>

#include "solver/engine/core/id_set.h"
#include "solver/engine/core/occupancy.h"
#include "solver/engine/core/timeline.h"

namespace meetpass::engine {

// `second` starts only once `first` has ended and its release time has passed. Or else one of the
// problem's links, which has no reverse.
struct Order {
  NeedId first = 0;
  NeedId second = 0;

  static Order OfLink(std::int32_t link) { return {~link, ~link}; }
  bool is_link() const { return first < 0; }
  Order Reversed() const { return {second, first}; }
  auto operator<=>(const Order&) const = default;
};

// An order imposed, or ruled out.
struct Decision {
  Order order;
  bool holds = true;
  std::int16_t margin = 0;  // Seconds by which it holds at least.

  bool operator==(const Decision&) const = default;
};

// The times that follow from a stack of decisions. One for each thread; copying costs the size of
// the problem. The problem and the plan in force must outlive it.
class Workspace {
 public:
  using Mark = Timeline::Mark;
  struct Arc {
    OperationId tail;
    OperationId head;
    Instant lag;
  };

  Workspace(const Problem& problem, const Plan& plan);

  const Problem& problem() const { return *problem_; }
  const Plan& plan() const { return *plan_; }
  const Timeline& timeline() const { return timeline_; }
  bool uses_ticks() const { return grain_ == 1; }
  // As of the last Sync.
  const Occupancy& occupancy() const { return occupancy_; }
  void Sync();

  TrainId train(NeedId need) const { return timeline_.train(problem_->needs[need].operation); }
  Arc ArcOf(Order order) const {
    if (order.is_link()) {
      const Link& link = problem_->links[~order.first];
      return {link.tail, link.head, ToInstant(link.lag)};
    }
    return {problem_->needs[order.first].operation + 1, problem_->needs[order.second].operation,
            ReleaseOf(order)};
  }
  // The train that goes first, and the one that waits.
  std::array<TrainId, 2> TrainsOf(Order order) const {
    if (!order.is_link()) return {train(order.first), train(order.second)};
    const Link& link = problem_->links[~order.first];
    return {timeline_.train(link.tail), timeline_.train(link.head)};
  }
  // Whether nothing can be done about two needs, so that they count as no conflict.
  bool Excused(NeedId a, NeedId b) const {
    return timeline_.fixed(problem_->needs[a].operation) &&
           timeline_.fixed(problem_->needs[b].operation);
  }
  // The resources open to a need: only the planned one once its operation has started.
  ResourceSet Choices(NeedId id) const {
    const Need& need = problem_->needs[id];
    return timeline_.fixed(need.operation) ? ResourceSet{1} << plan_->resources[id] : need.choices;
  }
  // Whether two needs of one pool can only be on one and the same resource.
  bool Exclusive(NeedId a, NeedId b) const;
  bool Exclusive(Order order) const {
    return !order.is_link() && Exclusive(order.first, order.second);
  }
  // By how much the current times miss an order; not above zero where they keep it.
  Instant Shortfall(Order order) const;

  // Where two trains are exclusive over several operations in a row, they keep one order through
  // that whole corridor, and an order beside it holds in it too. Visits the orders that together
  // impose `order` with all that.
  template <typename Visitor>
  void ForEachImplied(Order order, Visitor visit) const;
  // One pair that stands for all exclusive pairs of a corridor, in either order, and for itself.
  Order Corridor(Order order) const;
  // When `order.first` enters the corridor, or starts if there is none.
  Instant Arrival(Order order) const;
  // The order of a corridor that holds exactly when this one does, if there is one. Of two trains
  // head on, one leaves a station before the other enters only by clearing the line beyond first.
  std::optional<Order> CorridorOrder(Order order) const;

  // Applies the decision and what it implies. False as for Timeline::Precede: undo it then.
  [[nodiscard]] bool Decide(Decision decision, Cost cutoff = Cost::Infinite());
  Mark mark() const { return timeline_.mark(); }
  void Undo(const Mark& mark);

  // The needs that start or end with an operation's start.
  Range NeedsAround(OperationId operation) const {
    const auto& operations = problem_->operations;
    return {operations[operation > 0 ? operation - 1 : 0].needs.begin,
            operations[operation].needs.end};
  }

  // As in Timeline: only while no decision stands.
  void Reload(TrainId train) { timeline_.Reload(train); }
  void Set(OperationId operation, Instant start);

 private:
  // The exclusive pair that lies so many operations further on in each train. Of several, which
  // must all go the same way, the one that releases last.
  std::optional<Order> Step(Order order, int first_by, int second_by) const;
  Order Walk(Order order, int first_by, int second_by) const;
  Instant ReleaseOf(Order order) const {
    return Release(problem_->needs[order.first], problem_->needs[order.second]);
  }

  const Problem* problem_;
  const Plan* plan_;
  Timeline timeline_;
  Occupancy occupancy_;
  IdSet stale_;                 // Operations whose starts the occupancy may not show.
  size_t moves_accounted_ = 0;  // Later moves of the timeline are in neither of those.
  Instant grain_;               // The least difference between two instants.
  bool several_needs_;          // Some operation has them.
};

template <typename Visitor>
void Workspace::ForEachImplied(Order order, Visitor visit) const {
  if (order.is_link()) return visit(order);
  if (several_needs_) {
    if (!Exclusive(order)) visit(order);
    order = Step(order, 0, 0).value_or(order);
  }
  // Head on, the order at the far end implies those before it, unless they release later.
  Instant covered = -1;
  const auto head_on = [&](Order at) {
    if (ReleaseOf(at) <= covered) return;
    covered = ReleaseOf(at);
    visit(at);
  };
  for (std::optional at = Walk(order, 1, -1); at && *at != order; at = Step(*at, -1, 1))
    head_on(*at);
  for (std::optional at = order; at; at = Step(*at, -1, 1)) head_on(*at);
  for (const int by : {-1, 1}) {
    for (auto at = Step(order, by, by); at; at = Step(*at, by, by)) visit(*at);
  }
}

}  // namespace meetpass::engine
