#include "solver/cbc/conflict_model.h"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <utility>

namespace meetpass::solver {
static int Env(const char* n, int d) {
  const char* v = getenv(n);
  return v ? atoi(v) : d;
}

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
    by_pair[std::minmax({workspace.train(way.order.first), workspace.train(way.order.second)})]
        .push_back(&way);
  }
  delays_.Build(std::move(pushes), room);
  for (const Way& way : ways_) AddArcRows(way);
  for (const auto& [trains, ways] : by_pair) AddPairRows(ways);
}

// The same for all the orders that say the same of one corridor.
Order ConflictModel::Canonical(Order order) const {
  if (!workspace_.Exclusive(order.first, order.second)) return order;
  const Order corridor = workspace_.Corridor(order);
  return workspace_.train(corridor.first) == workspace_.train(order.first) ? corridor
                                                                           : corridor.Reversed();
}

bool ConflictModel::Possible(Order order) {
  const Workspace::Mark root = workspace_.mark();
  const bool possible = workspace_.Decide({order}) &&
                        (workspace_.timeline().cost() - root.cost).proven_part() < room_;
  workspace_.Undo(root);
  return possible;
}

Literal ConflictModel::LiteralOf(Order order) {
  order = Canonical(order);
  if (const auto known = literals_.find(order); known != literals_.end()) return known->second;
  const bool possible = Possible(order);
  if (!workspace_.Exclusive(order.first, order.second)) {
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
  const Problem& problem = workspace_.problem();
  const auto start = [&](OperationId id) { return ToSeconds(workspace_.timeline().start(id)); };
  workspace_.ForEachImplied(order, [&](Order implied) {
    const Need& first = problem.needs[implied.first];
    const Need& second = problem.needs[implied.second];
    const Seconds lag = ToSeconds(Release(first, second));
    way.arcs.push_back({first.operation + 1, second.operation, lag,
                        start(first.operation + 1) + lag - start(second.operation)});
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
    if (big <= 0 || (delays_.Most(arc.tail) == 0)) continue;  // The pair's rows say it all.
    impossible_ |= !LinearSum()
                        .Add(1, delays_.At(arc.head))
                        .Add(-1, delays_.At(arc.tail))
                        .Add(big, !way.holds)
                        .AtLeast(arc.shortfall, model_);
  }
}

// What two trains' orders say of each other, which a big-M would leave to branching. If they meet
// head on, the orders along the line form a ladder with one step, the place of the meet, and each
// train's delay is at least what that place costs it.
void ConflictModel::AddPairRows(std::span<const Way* const> ways) {
  const auto any_arcs = [](const Way& a, const Way& b, auto related) {
    return std::ranges::any_of(a.arcs, [&](const Arc& x) {
      return std::ranges::any_of(b.arcs, [&](const Arc& y) { return related(x, y); });
    });
  };
  const auto same_first = [&](const Way& a, const Way& b) {
    return workspace_.train(a.order.first) == workspace_.train(b.order.first);
  };
  // One arc of a corridor brings the others with it.
  const auto implies = [&](const Way& a, const Way& b) {
    return &a != &b && same_first(a, b) && any_arcs(a, b, [](const Arc& x, const Arc& y) {
      return x.tail >= y.tail && x.head <= y.head && x.lag >= y.lag;
    });
  };
  const auto excludes = [&](const Way& a, const Way& b) {
    return !same_first(a, b) && any_arcs(a, b, [](const Arc& x, const Arc& y) {
      return x.head <= y.tail && y.head <= x.tail;
    });
  };

  const size_t count = ways.size();
  std::vector<std::vector<size_t>> implied(count);
  for (size_t a = 0; a < count; ++a) {
    for (size_t b = 0; b < count; ++b) {
      if (implies(*ways[a], *ways[b])) implied[a].push_back(b);
    }
  }
  // Only what does not follow by way of a third order.
  const auto through_another = [&](size_t a, auto related) {
    return std::ranges::any_of(implied[a], [&](size_t c) { return related(*ways[c]); });
  };
  std::set<std::pair<int, int>> done;
  const auto clause = [&](Literal a, Literal b) {
    if (done.insert(std::minmax({a.column * 2 + a.negated, b.column * 2 + b.negated})).second)
      AddClause(std::array{a, b});
  };
  if (Env("PAIR", 1))
    for (size_t a = 0; a < count; ++a) {
      for (const size_t b : implied[a]) {
        if (!through_another(a, [&](const Way& c) { return implies(c, *ways[b]); }))
          clause(!ways[a]->holds, ways[b]->holds);
      }
      for (size_t b = 0; b < a; ++b) {
        if (excludes(*ways[a], *ways[b]) &&
            !through_another(a, [&](const Way& c) { return excludes(c, *ways[b]); }) &&
            !through_another(b, [&](const Way& c) { return excludes(c, *ways[a]); })) {
          clause(!ways[a]->holds, !ways[b]->holds);
        }
      }
    }

  for (const Way* way : ways) {
    Seconds pushed = 0;
    for (const Arc& arc : way->arcs) {
      // By how much an order alone would delay this arc's head.
      const auto push = [&](const Way& other) {
        Seconds most = 0;
        for (const Arc& x : other.arcs) {
          if (x.head <= arc.head)
            most = std::max(most, x.shortfall - delays_.Slack(x.head, arc.head));
        }
        return most;
      };
      if (arc.shortfall <= 0) continue;
      LinearSum sum;
      sum.Add(1, delays_.At(arc.head)).Add(-arc.shortfall, way->holds);
      pushed = arc.shortfall;
      for (const Way* rung = way; Env("LADDER", 1);) {
        const Way* next = nullptr;
        for (const Way* other : ways) {
          if (implies(*other, *rung) && push(*other) > pushed &&
              (next == nullptr || push(*other) < push(*next)))
            next = other;
        }
        if (next == nullptr) break;
        sum.Add(pushed - push(*next), next->holds);
        pushed = push(*next);
        rung = next;
      }
      impossible_ |= !sum.AtLeast(0, model_);
    }
  }
}

std::vector<Order> ConflictModel::Orders(std::span<const double> values) const {
  std::vector<Order> orders;
  for (const Way& way : ways_) {
    const bool set = way.holds.column != kNoColumn && values[way.holds.column] > 0.5;
    if (set != way.holds.negated) orders.push_back(way.order);
  }
  return orders;
}

}  // namespace meetpass::solver
