#include "solver/engine/annealing/queue_graph.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace meetpass::engine {
namespace {

// Times that have not come to rest after so many rounds over all operations are in a deadlock.
constexpr std::int64_t kMostSweeps = 16;

}  // namespace

QueueGraph::QueueGraph(const Layout& layout)
    : layout_(layout),
      needs_(static_cast<NeedId>(layout.uses.size())),
      events_(layout.steps.size()),
      slots_(needs_ + layout.pools.back()),
      kept_links_(layout.problem.links.size()),
      cursors_(layout.pools.back()),
      queued_(layout.steps.size()) {
  Clear();
  for (const Range train : layout.problem.trains) {
    if (train.size() > 1) Join(train.begin, train.end - 1, layout.steps[train.begin].to_exit);
    for (const OperationId id : {train.begin, train.end - 1})
      SetStart(id, layout.steps[id].earliest);
  }
  Checkpoint();
}

void QueueGraph::Clear() {
  for (OperationId id = 0; id < std::ssize(layout_.steps); ++id) events_.Edit(id) = {};
  for (NeedId id = 0; id < needs_; ++id) slots_.Edit(id) = {};
  for (std::int32_t resource = 0; resource < std::ssize(cursors_); ++resource) {
    const NeedId ring = cursors_[resource] = needs_ + resource;
    slots_.Edit(ring) = {resource, ring, ring};
  }
  cost_ = Cost();
}

// Of the links that hold, the one with the least lag. Else the first that is off the routes.
void QueueGraph::ChooseLinks(const Plan& plan) {
  std::fill(kept_links_.begin(), kept_links_.end(), false);
  for (const Range clause : layout_.problem.clauses) {
    const auto links = std::span(layout_.problem.links).subspan(clause.begin, clause.size());
    const auto chosen = std::ranges::min_element(links, {}, [&](const Link& link) {
      if (plan.starts[link.tail] == kSkipped || plan.starts[link.head] == kSkipped) return kNever;
      return Holds(link, plan) ? link.lag : kNever + 1;
    });
    kept_links_[clause.begin + (chosen - links.begin())] = true;
  }
}

bool QueueGraph::Load(const Plan& plan, std::span<const Gap> gaps) {
  Clear();
  ChooseLinks(plan);
  for (const Range train : layout_.problem.trains) {
    OperationId last = kNoOperation;
    for (OperationId id = train.begin; id < train.end; ++id) {
      if (plan.starts[id] == kSkipped) continue;
      if (last != kNoOperation) Join(last, id, layout_.steps[last].duration);
      SetStart(id, plan.starts[id]);
      Queue(last = id);
    }
  }
  std::vector<std::tuple<Instant, Instant, NeedId>> stays;
  for (NeedId need = 0; need < needs_; ++need) {
    if (plan.resources[need] != kNoResource)
      stays.emplace_back(StartOf(need), start(EndOf(need)), need);
  }
  std::ranges::sort(stays);
  for (const auto& [from, to, need] : stays) {
    const std::int32_t resource = layout_.FirstResource(need) + plan.resources[need];
    Enqueue(need, resource, needs_ + resource);
  }
  for (const Gap gap : gaps) Open(gap);
  const bool valid = Settle();
  Checkpoint();
  return valid;
}

Plan QueueGraph::ToPlan() const {
  Plan plan = EmptyPlan(layout_.problem);
  for (OperationId id = 0; id < std::ssize(plan.starts); ++id) plan.starts[id] = start(id);
  for (NeedId need = 0; need < needs_; ++need) {
    if (slots_[need].resource < 0) continue;
    plan.resources[need] =
        static_cast<Resource>(slots_[need].resource - layout_.FirstResource(need));
  }
  return plan;
}

QueueGraph::Slot QueueGraph::SlotAt(std::int32_t resource, Instant time) const {
  NeedId before = cursors_[resource];
  if (slots_[before].resource != resource) before = needs_ + resource;
  while (is_need(before) && StartOf(before) > time) before = slots_[before].before;
  NeedId after = slots_[before].after;
  while (is_need(after) && StartOf(after) <= time) after = slots_[before = after].after;
  cursors_[resource] = before;
  return {resource, before, after};
}

OperationId QueueGraph::CauseOf(OperationId id) const {
  OperationId found = kNoOperation;
  if (start(id) == layout_.steps[id].earliest) return found;
  ForEachCause(id, [&](OperationId cause, Instant lag) {
    if (found == kNoOperation && start(cause) + lag == start(id)) found = cause;
  });
  return found;
}

Instant QueueGraph::WaitBefore(OperationId id) const {
  const OperationId before = previous(id);
  const Instant ready = before == kNoOperation ? 0 : start(before) + events_[before].lag;
  return std::max<Instant>(start(id) - std::max(ready, layout_.steps[id].earliest), 0);
}

Instant QueueGraph::LinkedStart(OperationId id) const {
  Instant soonest = 0;
  for (const std::int32_t index : layout_.LinksAt(id)) {
    const Link& link = layout_.problem.links[index];
    if (link.head == id && kept_links_[index] && start(link.tail) != kSkipped) {
      soonest = std::max(soonest, start(link.tail) + ToInstant(link.lag));
    }
  }
  return soonest;
}

inline void QueueGraph::Join(OperationId first, OperationId second, Instant lag) {
  Event& event = events_.Edit(first);
  event.next = second;
  event.lag = lag;
  events_.Edit(second).previous = first;
}

inline void QueueGraph::Enqueue(NeedId need, std::int32_t resource, NeedId after) {
  const NeedId before = slots_[after].before;
  slots_.Edit(need) = {resource, before, after};
  slots_.Edit(before).after = need;
  slots_.Edit(after).before = need;
}

inline void QueueGraph::Dequeue(NeedId need) {
  const Slot slot = slots_[need];
  if (slot.resource < 0) return;
  QueueBehind(need);
  slots_.Edit(slot.before).after = slot.after;
  slots_.Edit(slot.after).before = slot.before;
  slots_.Edit(need) = {};
  cursors_[slot.resource] = slot.before;
}

inline void QueueGraph::SetStart(OperationId id, Instant start) {
  Instant& current = events_.Edit(id).start;
  if (layout_.steps[id].priced) {
    cost_ += CostOf(layout_.problem, id, start) - CostOf(layout_.problem, id, current);
  }
  current = start;
}

inline void QueueGraph::Queue(OperationId id) {
  if (std::exchange(queued_[id], 1) != 0) return;
  queue_.emplace_back(start(id), id);
  std::ranges::push_heap(queue_, std::greater<>());
}

inline void QueueGraph::QueueBehind(NeedId need) {
  for (NeedId after = slots_[need].after; is_need(after); after = slots_[after].after) {
    const Layout::Use& behind = layout_.uses[after];
    if (behind.train != layout_.uses[need].train) Queue(behind.operation);
    if (behind.shields) break;
  }
}

// Takes an operation that holds nothing off the route.
void QueueGraph::Drop(OperationId id) {
  for (const std::int32_t link : layout_.LinksAt(id)) Queue(layout_.problem.links[link].head);
  SetStart(id, kSkipped);
  events_.Edit(id) = {};
}

void QueueGraph::Open(Gap gap) {
  for (OperationId id = gap.stub; id != gap.end;) {
    const Range needs = layout_.steps[id].needs;
    for (NeedId need = needs.begin; need < needs.end; ++need) Dequeue(need);
    const OperationId following = next(id);
    if (id != gap.stub) Drop(id);
    id = following;
  }
  const OperationId before = previous(gap.stub);
  const Instant to_exit = before == kNoOperation
                              ? layout_.steps[gap.stub].to_exit
                              : layout_.steps[before].to_exit - layout_.steps[before].duration;
  Join(gap.stub, gap.end, std::max<Instant>(to_exit - layout_.steps[gap.end].to_exit, 0));
  Queue(gap.stub);
  Queue(gap.end);
}

void QueueGraph::Fill(Gap gap, const Stretch& stretch) {
  OperationId last = previous(gap.stub);
  Instant time = start(gap.stub);
  const auto queue_followers = [&](OperationId id) {
    const Range needs = layout_.steps[id].needs;
    for (NeedId need = needs.begin; need < needs.end; ++need) {
      if (slots_[need].resource >= 0) QueueBehind(need);
    }
  };
  if (last != kNoOperation) queue_followers(last);
  Drop(gap.stub);
  auto slot = stretch.slots.begin();
  for (const OperationId id : stretch.operations) {
    const Layout::Step& step = layout_.steps[id];
    if (last != kNoOperation) Join(last, id, layout_.steps[last].duration);
    for (NeedId need = step.needs.begin; need < step.needs.end && slot != stretch.slots.end();
         ++need, ++slot) {
      Enqueue(need, slot->resource, slot->after);
    }
    last = id;
  }
  Join(last, gap.end, layout_.steps[last].duration);
  // A first guess at each start puts it in the queue after what it waits for.
  for (const OperationId id : stretch.operations) {
    time = layout_.steps[id].earliest;
    ForEachCause(
        id, [&](OperationId cause, Instant lag) { time = std::max(time, start(cause) + lag); });
    SetStart(id, time);
    if (time > layout_.steps[id].latest) Queue(id);
    ForEachEffect(id, [&](OperationId effect, Instant lag) {
      if (start(effect) != kSkipped && time + lag > start(effect)) Queue(effect);
    });
  }
  queue_followers(last);
  Queue(gap.end);
}

// Works out a start afresh, and those after it in the train for as long as they change.
inline bool QueueGraph::Sweep(OperationId id) {
  while (true) {
    ++work_;
    Instant time = layout_.steps[id].earliest;
    ForEachCause(
        id, [&](OperationId cause, Instant lag) { time = std::max(time, start(cause) + lag); });
    if (time > layout_.steps[id].latest) return false;
    if (time == start(id)) break;
    const Instant later = std::max(time, start(id));
    SetStart(id, time);
    const OperationId following = next(id);
    ForEachEffect(id, [&](OperationId effect, Instant lag) {
      if (effect != following && later + lag >= start(effect)) Queue(effect);
    });
    if (following == kNoOperation || queued_[following] != 0) break;
    id = following;
  }
  return true;
}

bool QueueGraph::Settle() {
  const std::int64_t most = work_ + kMostSweeps * std::ssize(queued_);
  bool valid = true;
  while (!queue_.empty()) {
    std::ranges::pop_heap(queue_, std::greater<>());
    const OperationId id = queue_.back().second;
    queue_.pop_back();
    if (std::exchange(queued_[id], 0) != 0 && valid && start(id) != kSkipped) {
      valid = Sweep(id) && work_ < most;
    }
  }
  return valid;
}

void QueueGraph::Commit() {
  events_.Commit();
  slots_.Commit();
  committed_cost_ = cost_;
}

void QueueGraph::Rollback() {
  events_.Rollback();
  slots_.Rollback();
  cost_ = committed_cost_;
}

void QueueGraph::Checkpoint() {
  events_.Checkpoint();
  slots_.Checkpoint();
  checkpoint_cost_ = committed_cost_ = cost_;
}

void QueueGraph::Revert() {
  events_.Revert();
  slots_.Revert();
  cost_ = committed_cost_ = checkpoint_cost_;
}

}  // namespace meetpass::engine
