#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/engine/annealing/journal.h"
#include "solver/engine/annealing/layout.h"

namespace meetpass::engine {

// A solution as a route for each train and a queue of needs on each resource, with the earliest
// times that those allow. Stretches of routes can be taken out and put back; each change costs in
// proportion to the times that it moves. Of each clause it keeps one link. Not thread-safe.
class QueueGraph {
 public:
  // A place in a resource's queue. The queue is a ring, closed by an id that is no need's.
  struct Slot {
    std::int32_t resource = -1;
    NeedId before = 0;
    NeedId after = 0;
  };
  // Where a route is missing. `stub` stands in for it: it is on the route and holds nothing, and
  // `end` follows as soon as any route could get there.
  struct Gap {
    OperationId stub = 0;
    OperationId end = 0;
  };
  // Operations to fill a gap with, and a slot for each of their needs in turn.
  struct Stretch {
    std::vector<OperationId> operations;
    std::vector<Slot> slots;
  };

  // Each train is one gap, from its first operation to its last. `layout` must outlive the graph.
  explicit QueueGraph(const Layout& layout);

  // Takes the routes and orders of a valid plan, and makes that the checkpoint. False if they give
  // no valid times. The plan must give the stubs of `gaps` no resources.
  [[nodiscard]] bool Load(const Plan& plan, std::span<const Gap> gaps = {});
  Plan ToPlan() const;

  const Layout& layout() const { return layout_; }
  Cost cost() const { return cost_; }
  Instant start(OperationId id) const { return events_[id].start; }
  OperationId next(OperationId id) const { return events_[id].next; }
  OperationId previous(OperationId id) const { return events_[id].previous; }
  const Slot& slot(NeedId id) const { return slots_[id]; }
  bool is_need(NeedId id) const { return id < needs_; }
  Instant StartOf(NeedId id) const { return start(layout_.uses[id].operation); }
  // The operation whose start ends a need.
  OperationId EndOf(NeedId id) const { return next(layout_.uses[id].operation); }

  // The slot behind all that start no later than `time`.
  Slot SlotAt(std::int32_t resource, Instant time) const;
  // What decides when an operation starts: the train's own last one if that does; kNoOperation if
  // it starts at its earliest.
  OperationId CauseOf(OperationId id) const;
  // How much longer than it must the train stays where it is before an operation.
  Instant WaitBefore(OperationId id) const;
  // When the links to an operation let it start.
  Instant LinkedStart(OperationId id) const;

  // These call visit(operation, lag) for what a need would wait for in a slot behind `before`; for
  // all that a start waits for; and for all that waits for it, the train's own next one first.
  template <typename Visitor>
  void ForEachAhead(NeedId need, NeedId before, Visitor visit) const;
  template <typename Visitor>
  void ForEachCause(OperationId id, Visitor visit) const;
  template <typename Visitor>
  void ForEachEffect(OperationId id, Visitor visit) const;

  // Call Settle after these. If a stretch has fewer slots than needs, its last operation is a stub.
  void Open(Gap gap);
  void Fill(Gap gap, const Stretch& stretch);
  // Brings the times up to date. False if they pass a latest start or deadlock; roll back then.
  [[nodiscard]] bool Settle();

  // As in Journal.
  void Commit();
  void Rollback();
  void Checkpoint();
  void Revert();

  // How many starts have been worked out: a measure of work that is the same on every run.
  std::int64_t work() const { return work_; }

 private:
  struct Event {
    Instant start = kSkipped;
    Instant lag = 0;  // To the next.
    OperationId previous = kNoOperation;
    OperationId next = kNoOperation;
  };

  void Clear();
  void ChooseLinks(const Plan& plan);
  void Join(OperationId first, OperationId second, Instant lag);
  void Enqueue(NeedId need, std::int32_t resource, NeedId after);
  void Dequeue(NeedId need);
  void Drop(OperationId id);
  void SetStart(OperationId id, Instant start);
  void Queue(OperationId id);
  void QueueBehind(NeedId need);
  bool Sweep(OperationId id);

  const Layout& layout_;
  NeedId needs_;
  Journal<Event> events_;
  Journal<Slot> slots_;
  std::vector<bool> kept_links_;
  mutable std::vector<NeedId> cursors_;  // By resource: where SlotAt last ended.
  std::vector<std::pair<Instant, OperationId>> queue_;
  std::vector<std::uint16_t> queued_;
  Cost cost_;
  Cost committed_cost_;
  Cost checkpoint_cost_;
  std::int64_t work_ = 0;
};

template <typename Visitor>
void QueueGraph::ForEachAhead(NeedId need, NeedId before, Visitor visit) const {
  const Layout::Use& use = layout_.uses[need];
  for (; is_need(before); before = slots_[before].before) {
    const Layout::Use& ahead = layout_.uses[before];
    if (ahead.train != use.train && !(ahead.fixed && use.fixed)) {
      visit(next(ahead.operation), layout_.Release(before, need));
    }
    if (ahead.shields) break;
  }
}

template <typename Visitor>
void QueueGraph::ForEachCause(OperationId id, Visitor visit) const {
  const Layout::Step& step = layout_.steps[id];
  if (const OperationId before = previous(id); before != kNoOperation && !step.fixed) {
    visit(before, events_[before].lag);
  }
  for (NeedId need = step.needs.begin; need < step.needs.end; ++need) {
    if (slots_[need].resource >= 0) ForEachAhead(need, slots_[need].before, visit);
  }
  for (const std::int32_t index : layout_.LinksAt(id)) {
    const Link& link = layout_.problem.links[index];
    if (link.head == id && kept_links_[index] && start(link.tail) != kSkipped) {
      visit(link.tail, ToInstant(link.lag));
    }
  }
}

template <typename Visitor>
void QueueGraph::ForEachEffect(OperationId id, Visitor visit) const {
  const Event& event = events_[id];
  if (event.next != kNoOperation) visit(event.next, event.lag);
  const Range ended =
      event.previous == kNoOperation ? Range() : layout_.steps[event.previous].needs;
  for (NeedId need = ended.begin; need < ended.end; ++need) {
    if (slots_[need].resource < 0) continue;
    const Layout::Use& use = layout_.uses[need];
    for (NeedId after = slots_[need].after; is_need(after); after = slots_[after].after) {
      const Layout::Use& behind = layout_.uses[after];
      if (behind.train != use.train && !(behind.fixed && use.fixed)) {
        visit(behind.operation, layout_.Release(need, after));
      }
      if (behind.shields) break;
    }
  }
  for (const std::int32_t index : layout_.LinksAt(id)) {
    const Link& link = layout_.problem.links[index];
    if (link.tail == id && kept_links_[index] && start(link.head) != kSkipped) {
      visit(link.head, ToInstant(link.lag));
    }
  }
}

}  // namespace meetpass::engine
