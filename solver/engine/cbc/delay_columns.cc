#include "solver/engine/cbc/delay_columns.h"

#include <algorithm>

namespace meetpass::engine {

DelayColumns::DelayColumns(const Workspace& workspace, milp::Model& model)
    : workspace_(workspace), problem_(workspace.problem()), model_(model) {}

Seconds DelayColumns::SlackBefore(OperationId id) const {
  return RootStart(id) - RootStart(id - 1) - problem_.operations[id - 1].least_duration;
}

Seconds DelayColumns::Slack(OperationId from, OperationId to) const {
  Seconds slack = 0;
  for (OperationId id = from + 1; id <= to; ++id) slack += SlackBefore(id);
  return slack;
}

bool DelayColumns::Affordable(OperationId from, Seconds delay, Cost room) const {
  const OperationId end = problem_.trains[workspace_.timeline().train(from)].end;
  Cost rise;
  for (OperationId id = from; id < end && delay > 0; ++id) {
    const Operation& operation = problem_.operations[id];
    const Tariff& tariff = problem_.tariffs[operation.tariff];
    const Seconds start = RootStart(id);
    if (workspace_.timeline().fixed(id) || start + delay > operation.latest) return false;
    rise += tariff.At(start + delay - operation.due) - tariff.At(start - operation.due);
    if (id + 1 < end) delay -= SlackBefore(id + 1);
  }
  return rise.proven_part() < room;
}

Seconds DelayColumns::LongestAffordable(OperationId from, Seconds most, Cost room) const {
  Seconds least = 0;
  while (least < most) {
    const Seconds middle = (least + most + 1) / 2;
    if (Affordable(from, middle, room)) {
      least = middle;
    } else {
      most = middle - 1;
    }
  }
  return least;
}

void DelayColumns::Build(std::vector<Push> pushes, Cost room) {
  std::ranges::stable_sort(pushes, {}, &Push::operation);
  const auto train_of = [&](const Push& push) {
    return workspace_.timeline().train(push.operation);
  };

  // A longest path takes each place's largest push once at most, which bounds every delay.
  Seconds most = 0;
  for (auto push = pushes.begin(); push != pushes.end();) {
    Seconds largest = 0;
    for (const OperationId place = push->operation;
         push != pushes.end() && push->operation == place; ++push) {
      largest = std::max(largest, push->by);
    }
    most += largest;
  }
  for (auto first = pushes.begin(); first != pushes.end();) {
    const auto last = std::find_if(
        first, pushes.end(), [&](const Push& push) { return train_of(push) != train_of(*first); });
    BuildTrain({first, last}, most, room);
    first = last;
  }
}

void DelayColumns::BuildTrain(std::span<const Push> pushes, Seconds most, Cost room) {
  const OperationId end = problem_.trains[workspace_.timeline().train(pushes[0].operation)].end;
  milp::ColumnId delay = kNoColumn;
  milp::ColumnId late = kNoColumn;  // Whether `delay` is above zero, once that has a cost.
  std::vector<Push> signs;          // What else would show that it is.
  for (OperationId id = pushes[0].operation; id < end; ++id) {
    const Seconds slack = delay == kNoColumn ? 0 : SlackBefore(id);
    if (slack > 0 || (!pushes.empty() && pushes[0].operation == id)) {
      const milp::ColumnId before = delay;
      delay = columns_[id] =
          model_.AddColumn(0, static_cast<double>(LongestAffordable(id, most, room)));
      LinearSum().Add(1, delay).Add(-1, before).AtLeast(-slack, model_);
      if (late != kNoColumn) signs.push_back({id, 1, {late}});
      late = kNoColumn;
      for (Push& sign : signs) sign.by -= slack;
      for (; !pushes.empty() && pushes[0].operation == id; pushes = pushes.subspan(1))
        signs.push_back(pushes[0]);
    }

    const Operation& operation = problem_.operations[id];
    const Tariff& tariff = problem_.tariffs[operation.tariff];
    const Seconds margin = operation.due - RootStart(id);
    const Seconds excess = Most(id) - margin;
    if (excess <= 0) continue;
    milp::ColumnId overdue = delay;
    if (margin > 0 && tariff.per_second.proven_part() != Cost()) {
      overdue = model_.AddColumn(0, static_cast<double>(excess));
      LinearSum().Add(1, overdue).Add(-1, delay).AtLeast(-margin, model_);
    }
    Charge(overdue, tariff.per_second);

    if (margin < 0 || tariff.once.proven_part() == Cost()) continue;
    milp::ColumnId step = margin == 0 ? late : kNoColumn;
    if (step == kNoColumn) {
      step = model_.AddBinary();
      LinearSum().Add(excess, step).Add(-1, delay).AtLeast(-margin, model_);
      for (const Push& sign : signs) {
        if (sign.by > margin) LinearSum().Add(1, step).Add(-1, sign.when).AtLeast(0, model_);
      }
    }
    Charge(step, tariff.once);
    if (margin == 0) {
      late = step;
      signs.clear();
    }
  }
}

void DelayColumns::Charge(milp::ColumnId column, Cost cost) {
  for (int tier = 0; tier < Cost::kProvenTiers; ++tier) {
    if (cost.tier(tier) == 0) continue;
    std::vector<milp::Term>& terms = objectives_.at(tier);
    auto term = std::ranges::find(terms, column, &milp::Term::column);
    if (term == terms.end()) term = terms.insert(term, {column, 0});
    term->coefficient += static_cast<double>(cost.tier(tier));
  }
}

milp::ColumnId DelayColumns::At(OperationId operation) const {
  auto column = columns_.upper_bound(operation);
  if (column == columns_.begin()) return kNoColumn;
  --column;
  const Timeline& timeline = workspace_.timeline();
  return timeline.train(column->first) == timeline.train(operation) ? column->second : kNoColumn;
}

Seconds DelayColumns::Most(OperationId operation) const {
  const milp::ColumnId column = At(operation);
  return column == kNoColumn ? 0 : static_cast<Seconds>(model_.columns[column].upper);
}

}  // namespace meetpass::engine
