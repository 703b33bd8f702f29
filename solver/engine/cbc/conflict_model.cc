#include "solver/engine/cbc/conflict_model.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

namespace meetpass::engine {

ConflictModel::ConflictModel(Workspace& workspace, std::span<const Disjunction> conflicts,
                             std::span<const Nogood> nogoods, Cost room)
    : workspace_(workspace), room_(room), delays_(workspace, model_) {
  std::vector<Literal> clause;
  for (const Disjunction& conflict : conflicts) {
    clause.clear();
    for (const Order order : conflict) clause.push_back(LiteralOf(order));
    AddClause(clause);
  }
  for (const Nogood& nogood : nogoods) {
    clause.clear();
    for (const Order order : nogood) clause.push_back(!LiteralOf(order));
    AddClause(clause);
  }

  std::vector<DelayColumns::Push> pushes;
  std::map<std::pair<TrainId, TrainId>, std::vector<const Way*>> by_pair;
  for (const Way& way : ways_) {
    for (const Arc& arc : way.arcs) pushes.push_back({arc.head, arc.shortfall, way.holds});
    const auto [leader, follower] = workspace.TrainsOf(way.order);
    by_pair[std::minmax(leader, follower)].push_back(&way);
  }
  delays_.Build(std::move(pushes), room);
  for (const Way& way : ways_) AddArcRows(way);
  for (const auto& [trains, ways] : by_pair) {
    AddPairClauses(ways);
    for (const Way* way : ways) {
      for (const Arc& arc : way->arcs) AddLadderRow(ways, *way, arc);
    }
  }
}

bool ConflictModel::Possible(Order order) {
  const Workspace::Mark root = workspace_.mark();
  const bool possible = workspace_.Decide({order}) &&
                        (workspace_.timeline().cost() - root.cost).proven_part() < room_;
  workspace_.Undo(root);
  return possible;
}

Literal ConflictModel::LiteralOf(Order order) {
  order = workspace_.CorridorOrder(order).value_or(order);
  if (const auto known = literals_.find(order); known != literals_.end()) return known->second;
  const bool possible = Possible(order);
  if (!workspace_.Exclusive(order)) {
    AddWay(order, possible ? Literal{model_.AddBinary()} : Literal{});
    return literals_[order];
  }
  // Exactly one of the two orders holds, so one binary serves both.
  const bool reversible = Possible(order.Reversed());
  impossible_ |= !possible && !reversible;
  const Literal holds =
      possible && reversible ? Literal{model_.AddBinary()} : Literal{kNoColumn, possible};
  AddWay(order, holds);
  AddWay(order.Reversed(), !holds);
  return holds;
}

void ConflictModel::AddWay(Order order, Literal holds) {
  literals_[order] = holds;
  if (holds == Literal{}) return;
  Way& way = ways_.emplace_back(Way{order, holds, {}});
  const auto start = [&](OperationId id) { return ToSeconds(workspace_.timeline().start(id)); };
  workspace_.ForEachImplied(order, [&](Order implied) {
    const auto [tail, head, exact_lag] = workspace_.ArcOf(implied);
    const Seconds lag = ToSeconds(exact_lag);
    way.arcs.push_back({tail, head, lag, start(tail) + lag - start(head)});
  });
}

void ConflictModel::AddClause(std::span<const Literal> literals) {
  LinearSum sum;
  for (const Literal literal : literals) sum.Add(1, literal);
  impossible_ |= !sum.AtLeast(1, model_);
}

void ConflictModel::AddArcRows(const Way& way) {
  for (const Arc& arc : way.arcs) {
    const Seconds big = delays_.Most(arc.tail) + arc.shortfall;
    if (big <= 0 || delays_.Most(arc.tail) == 0) continue;  // The ladder says it all.
    impossible_ |= !LinearSum()
                        .Add(1, delays_.At(arc.head))
                        .Add(-1, delays_.At(arc.tail))
                        .Add(big, !way.holds)
                        .AtLeast(arc.shortfall, model_);
  }
}

// One arc of a corridor brings the others with it. An order beside a corridor needs its own arc.
bool ConflictModel::Implies(const Way& a, const Way& b) const {
  if (&a == &b || a.order.is_link() != b.order.is_link() ||
      workspace_.TrainsOf(a.order) != workspace_.TrainsOf(b.order)) {
    return false;
  }
  const OperationId own_head = workspace_.ArcOf(b.order).head;
  const bool corridor = workspace_.Exclusive(b.order);
  return std::ranges::any_of(a.arcs, [&](const Arc& x) {
    return std::ranges::any_of(b.arcs, [&](const Arc& y) {
      return (corridor || y.head == own_head) && x.tail >= y.tail && x.head <= y.head &&
             x.lag >= y.lag;
    });
  });
}

// Each train would wait for the other.
bool ConflictModel::Excludes(const Way& a, const Way& b) const {
  if (workspace_.TrainsOf(a.order) == workspace_.TrainsOf(b.order)) return false;
  if (workspace_.ArcOf(a.order).lag == 0 && workspace_.ArcOf(b.order).lag == 0) return false;
  return std::ranges::any_of(a.arcs, [&](const Arc& x) {
    return std::ranges::any_of(b.arcs,
                               [&](const Arc& y) { return x.head <= y.tail && y.head <= x.tail; });
  });
}

// What two trains' orders say of each other, which a big-M would leave to branching: head on, they
// meet in exactly one place. A clause that follows by way of a third order is left out.
void ConflictModel::AddPairClauses(std::span<const Way* const> ways) {
  std::vector<std::vector<const Way*>> implied(ways.size());
  for (size_t a = 0; a < ways.size(); ++a) {
    std::ranges::copy_if(ways, std::back_inserter(implied[a]),
                         [&](const Way* b) { return Implies(*ways[a], *b); });
  }
  std::set<std::pair<int, int>> added;
  const auto add = [&](Literal a, Literal b) {
    const auto code = [](Literal literal) {
      return 2 * literal.column + (literal.negated ? 1 : 0);
    };
    if (added.insert(std::minmax({code(a), code(b)})).second) AddClause(std::array{a, b});
  };
  const auto follows = [&](size_t a, auto relation, const Way& b) {
    return std::ranges::any_of(implied[a], [&](const Way* c) { return (this->*relation)(*c, b); });
  };
  for (size_t a = 0; a < ways.size(); ++a) {
    for (const Way* b : implied[a]) {
      if (!follows(a, &ConflictModel::Implies, *b)) add(!ways[a]->holds, b->holds);
    }
    for (size_t b = 0; b < a; ++b) {
      if (Excludes(*ways[a], *ways[b]) && !follows(a, &ConflictModel::Excludes, *ways[b]) &&
          !follows(b, &ConflictModel::Excludes, *ways[a])) {
        add(!ways[a]->holds, !ways[b]->holds);
      }
    }
  }
}

// By how much an order alone would delay an operation of the train that it holds back.
Seconds ConflictModel::Push(const Way& way, OperationId operation) const {
  Seconds most = 0;
  for (const Arc& arc : way.arcs) {
    if (arc.head > operation) continue;
    most = std::max(most, arc.shortfall - delays_.Slack(arc.head, operation));
  }
  return most;
}

// The places where a train may wait for another form a ladder: each rung implies the one below and
// costs more. The train's delay is at least the sum of the steps that are taken, with no big-M.
void ConflictModel::AddLadderRow(std::span<const Way* const> ways, const Way& way, const Arc& arc) {
  if (arc.shortfall <= 0) return;
  LinearSum sum;
  sum.Add(1, delays_.At(arc.head));
  Seconds below = 0;
  Seconds height = arc.shortfall;
  for (const Way* rung = &way; rung != nullptr;) {
    sum.Add(below - height, rung->holds);
    below = height;
    const Way* const lower = std::exchange(rung, nullptr);
    for (const Way* other : ways) {
      if (!Implies(*other, *lower)) continue;
      const Seconds push = Push(*other, arc.head);
      if (push <= below || (rung != nullptr && push >= height)) continue;
      rung = other;
      height = push;
    }
  }
  impossible_ |= !sum.AtLeast(0, model_);
}

std::vector<Order> ConflictModel::Orders(std::span<const double> values) const {
  std::vector<Order> orders;
  for (const Way& way : ways_) {
    const bool set = way.holds.column != kNoColumn && values[way.holds.column] > 0.5;
    if (set != way.holds.negated) orders.push_back(way.order);
  }
  return orders;
}

}  // namespace meetpass::engine
