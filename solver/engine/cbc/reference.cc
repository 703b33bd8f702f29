#include "solver/engine/cbc/reference.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>

#include "solver/engine/core/path.h"
#include "solver/engine/milp/model.h"
#include "solver/engine/milp/worker.h"

namespace meetpass::engine {
namespace {

using milp::ColumnId;
using milp::kUnbounded;

double Real(std::int64_t value) { return static_cast<double>(value); }

std::vector<std::vector<NeedId>> NeedsByPool(const Problem& problem) {
  std::vector<std::vector<NeedId>> pools(problem.pools);
  for (NeedId need = 0; need < std::ssize(problem.needs); ++need) {
    pools[problem.needs[need].pool].push_back(need);
  }
  return pools;
}

// The model grows with the square of the trains.
constexpr double kMostRows = 2e6;

std::optional<std::string> TooLarge(const Problem& problem) {
  const double rows = WholeModel::RowsFor(problem);
  if (rows <= kMostRows) return std::nullopt;
  return fmt::format("the reference model would have {:.0f} rows; its limit is {:.0f}", rows,
                     kMostRows);
}

// Only the orders are taken from CBC; the times follow from them.
void Offer(const std::vector<Order>& orders, ConflictFinder& finder, const Root& root,
           Incumbent& incumbent) {
  Path path(finder, root);
  for (const Order order : orders) {
    if (!path.Push({order})) return;
  }
  if (!path.FindConflicts().empty()) return;
  if (auto solution = path.Assign()) incumbent.Offer(*std::move(solution), Author::kReference);
}

}  // namespace

double WholeModel::RowsFor(const Problem& problem) {
  double rows = 0;
  for (const auto& needs : NeedsByPool(problem)) {
    for (const NeedId need : needs) {
      rows += Real(std::ssize(needs)) * (0.5 + std::popcount(problem.needs[need].choices));
    }
  }
  return rows;
}

WholeModel::WholeModel(const Workspace& workspace, bool named)
    : workspace_(workspace), problem_(workspace.problem()), named_(named) {
  // A longest path takes each operation, and one release time after it, at most once.
  Seconds latest = problem_.now;
  Seconds lengths = 0;
  for (const Operation& operation : problem_.operations) {
    latest = std::max(latest, operation.earliest);
    lengths += operation.least_duration + ToSeconds(workspace.occupancy().longest_release());
  }
  for (const Link& link : problem_.links) lengths += link.lag;
  end_of_time_ = Real(latest + lengths);

  AddTimes();
  AddResources();
  for (const auto& needs : NeedsByPool(problem_)) {
    for (size_t a = 0; a < needs.size(); ++a) {
      for (size_t b = a + 1; b < needs.size(); ++b) AddPair(needs[a], needs[b]);
    }
  }
  for (const Range clause : problem_.clauses) AddClause(clause);
  model_.SetObjective(objectives_[0]);
}

template <typename... Args>
ColumnId WholeModel::Named(ColumnId column, const char* prefix, Args... numbers) {
  if (named_) names_.push_back((std::string(prefix) + ... + fmt::format("_{}", numbers + 1)));
  return column;
}

// Named by the train's place in the timetable and the operation's in the train, counting from one.
ColumnId WholeModel::OfOperation(ColumnId column, const char* prefix, OperationId id) {
  const TrainId train = workspace_.timeline().train(id);
  return Named(column, prefix, train, id - problem_.trains[train].begin);
}

// (31) to (44) and (53) to (55). One length stands for the paper's two, of which one is always
// zero.
void WholeModel::AddTimes() {
  const bool ranked = UsesTicks(problem_);
  const double operations = Real(std::ssize(problem_.operations));
  for (OperationId id = 0; id < std::ssize(problem_.operations); ++id) {
    const Operation& operation = problem_.operations[id];
    double lower = Real(std::max(operation.earliest, problem_.now));
    double upper = std::min(Real(operation.latest), end_of_time_);
    if (workspace_.timeline().fixed(id))
      lower = upper = Real(ToSeconds(workspace_.timeline().start(id)));
    starts_.push_back(OfOperation(model_.AddColumn(std::min(lower, upper), upper), "start", id));
    if (lower > upper) model_.AddRow(lower, {{starts_[id], 1}});
    // What is fixed just now comes before all else in that second.
    const bool first = workspace_.timeline().fixed(id) &&
                       workspace_.timeline().start(id) == ToInstant(problem_.now);
    if (ranked)
      ranks_.push_back(OfOperation(model_.AddColumn(0, first ? 0 : operations), "rank", id));
    AddCost(id);
    if (id == problem_.trains[workspace_.timeline().train(id)].begin) continue;

    const ColumnId length =
        OfOperation(model_.AddColumn(Real(problem_.operations[id - 1].least_duration), kUnbounded),
                    "length", id - 1);
    model_.AddRow(0, {{starts_[id], 1}, {starts_[id - 1], -1}, {length, -1}}, 0);
    if (ranked) model_.AddRow(0, {{ranks_[id], 1}, {ranks_[id - 1], -1}});
  }
}

// (27) to (30), (49) and (51).
void WholeModel::AddCost(OperationId id) {
  const Operation& operation = problem_.operations[id];
  const Tariff& tariff = problem_.tariffs[operation.tariff];
  const auto charge = [&](ColumnId column, Cost cost) {
    for (int tier = 0; tier < Cost::kProvenTiers; ++tier) {
      if (cost.tier(tier) != 0) objectives_.at(tier).push_back({column, Real(cost.tier(tier))});
    }
  };
  const double due = Real(operation.due);
  if (tariff.per_second.proven_part() != Cost()) {
    const ColumnId delay = OfOperation(model_.AddColumn(0, kUnbounded), "delay", id - 1);
    model_.AddRow(-kUnbounded, {{starts_[id], 1}, {delay, -1}}, due);
    charge(delay, tariff.per_second);
  }
  if (tariff.once.proven_part() != Cost()) {
    const ColumnId delayed = OfOperation(model_.AddBinary(), "delayed", id - 1);
    const double big = std::max(1.0, model_.columns[starts_[id]].upper - due);
    model_.AddRow(-kUnbounded, {{starts_[id], 1}, {delayed, -big}}, due);
    charge(delayed, tariff.once);
  }
}

// (45).
void WholeModel::AddResources() {
  for (NeedId need = 0; need < std::ssize(problem_.needs); ++need) {
    const OperationId id = problem_.needs[need].operation;
    const TrainId train = workspace_.train(need);
    std::vector<milp::Term> one;
    for (ResourceSet left = workspace_.Choices(need); left != 0; left &= left - 1) {
      one.push_back({Named(model_.AddBinary(), "track", train, id - problem_.trains[train].begin,
                           std::countr_zero(left)),
                     1});
    }
    resources_.push_back(one.front().column);
    model_.AddRow(1, one, 1);
  }
}

ColumnId WholeModel::On(NeedId need, int resource) const {
  return resources_[need] +
         std::popcount(workspace_.Choices(need) & ((ResourceSet{1} << resource) - 1));
}

// (46).
void WholeModel::AddPair(NeedId a, NeedId b) {
  if (workspace_.train(a) == workspace_.train(b) || workspace_.Excused(a, b)) return;
  const auto add = [&](Order order) {
    const TrainId first = workspace_.train(order.first);
    const TrainId second = workspace_.train(order.second);
    const ColumnId before =
        Named(model_.AddBinary(), "before", first, order.first - NeedsOf(problem_, first).begin,
              second, order.second - NeedsOf(problem_, second).begin);
    AddSafety(order, before);
    return before;
  };
  const ColumnId a_first = add({a, b});
  const ColumnId b_first = add({b, a});
  model_.AddRow(1, {{a_first, 1}, {b_first, 1}}, 1);
  pairs_.push_back({{a, b}, a_first});
}

// Not in the paper.
void WholeModel::AddClause(Range clause) {
  std::vector<milp::Term> any;
  for (std::int32_t index = clause.begin; index < clause.end; ++index) {
    const Link& link = problem_.links[index];
    const ColumnId holds = links_.emplace_back(Named(model_.AddBinary(), "link", index));
    const auto separate = [&](const std::vector<ColumnId>& columns, double big) {
      model_.AddRow(-kUnbounded, {{columns[link.tail], 1}, {columns[link.head], -1}, {holds, big}},
                    big - Real(link.lag));
    };
    separate(starts_, end_of_time_ + Real(link.lag) - model_.columns[starts_[link.head]].lower);
    if (link.lag == 0 && !ranks_.empty()) separate(ranks_, Real(std::ssize(ranks_)));
    any.push_back({holds, 1});
  }
  model_.AddRow(1, any);
}

// (47) and (48). With no safety time, times alone would allow a swap; ranks forbid the cycle.
void WholeModel::AddSafety(Order order, ColumnId before) {
  const Need& first = problem_.needs[order.first];
  const Need& second = problem_.needs[order.second];
  const double release = Real(ToSeconds(Release(first, second)));
  const ResourceSet shared = workspace_.Choices(order.first) & workspace_.Choices(order.second);
  for (ResourceSet left = shared; left != 0; left &= left - 1) {
    const int resource = std::countr_zero(left);
    const auto separate = [&](const std::vector<ColumnId>& columns, double gap, double big) {
      model_.AddRow(-kUnbounded,
                    {{columns[first.operation + 1], 1},
                     {columns[second.operation], -1},
                     {before, big},
                     {On(order.first, resource), big},
                     {On(order.second, resource), big}},
                    3 * big - gap);
    };
    separate(starts_, release,
             end_of_time_ + release - model_.columns[starts_[second.operation]].lower);
    if (release == 0 && !ranks_.empty()) separate(ranks_, 1, Real(std::ssize(ranks_) + 1));
  }
}

std::vector<Order> WholeModel::Orders(const std::vector<double>& values) const {
  const auto chosen = [&](ColumnId column) { return values[column] > 0.5; };
  std::vector<Order> orders;
  for (std::int32_t link = 0; link < std::ssize(links_); ++link) {
    if (chosen(links_[link])) orders.push_back(Order::OfLink(link));
  }
  for (const auto& [order, before] : pairs_) {
    const ResourceSet shared = workspace_.Choices(order.first) & workspace_.Choices(order.second);
    for (ResourceSet left = shared; left != 0; left &= left - 1) {
      const int resource = std::countr_zero(left);
      if (chosen(On(order.first, resource)) && chosen(On(order.second, resource))) {
        orders.push_back(chosen(before) ? order : order.Reversed());
      }
    }
  }
  return orders;
}

void RunReference(ConflictFinder& finder, const Root& root, Incumbent& incumbent,
                  std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going) {
  if (const auto refusal = TooLarge(finder.workspace().problem())) return incumbent.Warn(*refusal);
  WholeModel whole(finder.workspace(), /*named=*/false);
  milp::Model& model = whole.model();
  incumbent.CountModel(std::ssize(model.columns), std::ssize(model.rows));
  std::vector<TrainId> all(finder.workspace().problem().trains.size());
  std::iota(all.begin(), all.end(), 0);
  incumbent.Couple(std::move(all));

  Cost proven;
  for (int tier = 0; tier < Cost::kProvenTiers && !incumbent.closed(); ++tier) {
    model.SetObjective(whole.objective(tier));
    const milp::Result result = milp::Solve(model, {.standard = true}, deadline, keep_going);
    if (!result.solutions.empty())
      Offer(whole.Orders(result.solutions.front()), finder, root, incumbent);
    if (result.complete && result.solutions.empty() && tier == 0) {
      return incumbent.Bound(Cost::Infinite(), Author::kReference);
    }
    if (result.bound == milp::kUnbounded) return;
    const std::int64_t least = milp::WholeBound(result.bound);
    proven += Cost::InTier(tier, least);
    incumbent.Bound(proven, Author::kReference);
    if (!result.complete) return;
    model.AddRow(-milp::kUnbounded, whole.objective(tier), static_cast<double>(least));
  }
}

void WriteReferenceLp(const Workspace& workspace, std::ostream& out) {
  if (const auto refusal = TooLarge(workspace.problem())) throw std::length_error(*refusal);
  WholeModel whole(workspace, /*named=*/true);
  milp::WriteLp(whole.model(), whole.names(), out);
}

}  // namespace meetpass::engine
