#include "solver/engine/core/workspace.h"

#include <algorithm>
#include <bit>

namespace meetpass::engine {

Workspace::Workspace(const Problem& problem, const Plan& plan)
    : problem_(&problem),
      plan_(&plan),
      timeline_(problem, plan.starts),
      occupancy_(problem, timeline_),
      stale_(problem.operations.size()),
      grain_(UsesTicks(problem) ? 1 : kTicksPerSecond),
      several_needs_(std::ranges::any_of(
          problem.operations, [](const Operation& any) { return any.needs.size() > 1; })) {}

void Workspace::Sync() {
  for (const auto& move : timeline_.moves().subspan(moves_accounted_))
    stale_.Insert(move.operation);
  moves_accounted_ = timeline_.moves().size();
  for (const OperationId operation : stale_) {
    const Range needs = NeedsAround(operation);
    for (NeedId need = needs.begin; need < needs.end; ++need) occupancy_.Update(need, timeline_);
  }
  stale_.Clear();
}

bool Workspace::Exclusive(NeedId a, NeedId b) const {
  const ResourceSet choices = Choices(a);
  return (choices & (choices - 1)) == 0 && choices == Choices(b);
}

Instant Workspace::Shortfall(Order order) const {
  const Arc arc = ArcOf(order);
  return timeline_.start(arc.tail) + arc.lag - timeline_.start(arc.head);
}

std::optional<Order> Workspace::Step(Order order, int first_by, int second_by) const {
  const OperationId first = problem_->needs[order.first].operation + first_by;
  const OperationId second = problem_->needs[order.second].operation + second_by;
  // A step off either end of a train lands on a last operation, which needs nothing.
  if (first < 0 || second < 0) return std::nullopt;
  const Range firsts = problem_->operations[first].needs;
  const Range seconds = problem_->operations[second].needs;
  std::optional<Order> strongest;
  for (NeedId a = firsts.begin; a < firsts.end; ++a) {
    for (NeedId b = seconds.begin; b < seconds.end; ++b) {
      if (problem_->needs[a].pool == problem_->needs[b].pool && Exclusive(a, b) && !Excused(a, b) &&
          (!strongest || ReleaseOf({a, b}) > ReleaseOf(*strongest))) {
        strongest = Order{a, b};
      }
    }
  }
  return strongest;
}

Order Workspace::Walk(Order order, int first_by, int second_by) const {
  while (const auto next = Step(order, first_by, second_by)) order = *next;
  return order;
}

Order Workspace::Corridor(Order order) const {
  order = std::min(order, order.Reversed());
  if (several_needs_) order = Step(order, 0, 0).value_or(order);
  const auto head_on = [this](Order at) { return Step(at, -1, 1) || Step(at, 1, -1); };
  if (head_on(order)) return Walk(order, -1, 1);
  // Where a train reverses, two corridors share a pair. It belongs to the one that is run head on.
  for (auto at = Step(order, -1, -1); at && !head_on(*at); at = Step(*at, -1, -1)) order = *at;
  return order;
}

Instant Workspace::Arrival(Order order) const {
  if (order.is_link()) return timeline_.start(ArcOf(order).head);
  if (Exclusive(order)) order = Walk(Walk(order, -1, 1), -1, -1);
  return timeline_.start(problem_->needs[order.first].operation);
}

std::optional<Order> Workspace::CorridorOrder(Order order) const {
  if (order.is_link()) return std::nullopt;
  if (!Exclusive(order)) {
    const std::optional<Order> beyond = Step(order, 1, -1);
    if (!beyond || ReleaseOf(*beyond) < ReleaseOf(order)) return std::nullopt;
    order = *beyond;
  }
  const Order corridor = Corridor(order);
  return order.first < order.second ? corridor : corridor.Reversed();
}

bool Workspace::Decide(Decision decision, Cost cutoff) {
  const Order order = decision.order;
  if (!decision.holds) {
    const std::optional<Order> corridor = CorridorOrder(order);
    if (corridor) return Decide({corridor->Reversed()}, cutoff);
    const Arc arc = ArcOf(order);
    return timeline_.Precede(arc.head, arc.tail, grain_ - arc.lag, cutoff);
  }
  bool sound = true;
  const auto impose = [&](Order implied, Seconds margin) {
    const Arc arc = ArcOf(implied);
    sound = sound && timeline_.Precede(arc.tail, arc.head, arc.lag + ToInstant(margin), cutoff);
  };
  ForEachImplied(order, [&](Order implied) { impose(implied, 0); });
  if (decision.margin > 0) impose(order, decision.margin);
  return sound;
}

void Workspace::Undo(const Mark& mark) {
  for (; moves_accounted_ > mark.moves; --moves_accounted_) {
    stale_.Insert(timeline_.moves()[moves_accounted_ - 1].operation);
  }
  timeline_.Undo(mark);
}

void Workspace::Set(OperationId operation, Instant start) {
  if (timeline_.start(operation) == start) return;
  timeline_.Set(operation, start);
  stale_.Insert(operation);
}

}  // namespace meetpass::engine
