#include "solver/engine/core/timeline.h"

#include <stdexcept>

namespace meetpass::engine {
namespace {

bool IsChain(const Problem& problem, Range train) {
  for (OperationId id = train.begin; id + 1 < train.end; ++id) {
    const Range next = problem.operations[id].successors;
    if (next.size() != 1 || problem.successors[next.begin] != id + 1) return false;
  }
  return train.size() > 0 && problem.operations[train.end - 1].needs.size() == 0;
}

}  // namespace

Timeline::Timeline(const Problem& problem, std::span<const Instant> starts)
    : problem_(&problem), nodes_(problem.operations.size()) {
  for (TrainId train = 0; train < std::ssize(problem.trains); ++train) {
    const Range range = problem.trains[train];
    if (!IsChain(problem, range)) {
      throw std::invalid_argument("a train must be a chain whose last operation needs nothing");
    }
    for (OperationId id = range.begin; id < range.end; ++id) {
      nodes_[id] = {
          .start = starts[id], .due = kNever, .train = train, .last = id + 1 == range.end};
    }
    Reload(train);
  }
}

void Timeline::Reload(TrainId train) {
  const Range range = problem_->trains[train];
  for (OperationId id = range.begin; id < range.end; ++id) {
    const Operation& operation = problem_->operations[id];
    Node& node = nodes_[id];
    cost_ -= CostOf(node);
    node.latest = ToInstant(operation.latest + 1) - 1;
    node.duration = ToInstant(operation.least_duration);
    node.due = operation.due;
    node.tariff = operation.tariff;
    node.settled = operation.settled;
    cost_ += CostOf(node);
  }
}

void Timeline::Set(OperationId operation, Instant start) {
  Node& node = nodes_[operation];
  cost_ -= CostOf(node);
  node.start = start;
  cost_ += CostOf(node);
}

bool Timeline::Precede(OperationId first, OperationId second, Instant lag, Cost cutoff) {
  arcs_.push_back({lag, first, second, nodes_[first].first_arc});
  nodes_[first].first_arc = static_cast<std::int32_t>(arcs_.size() - 1);

  source_ = first;
  queue_.clear();
  bool sound = RaiseAndQueue(second, nodes_[first].start + lag);
  // NOLINTNEXTLINE(modernize-loop-convert): the queue grows under the loop.
  for (size_t head = 0; head < queue_.size(); ++head) {
    const OperationId operation = queue_[head];
    if (sound && nodes_[operation].queued) sound = Sweep(operation) && cost_ < cutoff;
    nodes_[operation].queued = false;
  }
  return sound;
}

Timeline::Mark Timeline::mark() const {
  return {static_cast<std::uint32_t>(moves_.size()), static_cast<std::uint32_t>(arcs_.size()),
          static_cast<std::uint32_t>(charges_.size()), cost_};
}

void Timeline::Undo(const Mark& mark) {
  for (; moves_.size() > mark.moves; moves_.pop_back()) {
    nodes_[moves_.back().operation].start = moves_.back().from;
  }
  for (; arcs_.size() > mark.arcs; arcs_.pop_back()) {
    nodes_[arcs_.back().first].first_arc = arcs_.back().next;
  }
  charges_.resize(mark.charges);
  cost_ = mark.cost;
}

inline Cost Timeline::CostOf(const Node& node) const {
  return problem_->tariffs[node.tariff].At(ToSeconds(node.start) - node.due);
}

inline bool Timeline::Raise(OperationId operation, Instant start, Cost& rise) {
  Node& node = nodes_[operation];
  if (operation == source_ || start > node.latest || fixed(operation)) return false;
  moves_.push_back({node.start, operation});
  const Tariff& tariff = problem_->tariffs[node.tariff];
  const Seconds before = ToSeconds(node.start);
  rise += before > node.due ? tariff.per_second * (ToSeconds(start) - before)
                            : tariff.At(ToSeconds(start) - node.due);
  node.start = start;
  return true;
}

inline bool Timeline::RaiseAndQueue(OperationId operation, Instant start) {
  Node& node = nodes_[operation];
  if (start <= node.start) return true;
  Cost rise;
  if (!Raise(operation, start, rise)) return false;
  Book(node.train, rise);
  if (!node.queued) queue_.push_back(operation);
  node.queued = true;
  return true;
}

// Carries a rise down the train as far as it goes, taking up queued operations on the way, so that
// a train which is pushed in many places is walked once.
bool Timeline::Sweep(OperationId operation) {
  Cost rise;
  for (;; ++operation) {
    Node& node = nodes_[operation];
    node.queued = false;
    for (std::int32_t arc = node.first_arc; arc != kNoArc; arc = arcs_[arc].next) {
      if (!RaiseAndQueue(arcs_[arc].second, node.start + arcs_[arc].lag)) return false;
    }
    if (node.last) break;
    const Node& next = nodes_[operation + 1];
    if (node.start + node.duration > next.start) {
      if (!Raise(operation + 1, node.start + node.duration, rise)) return false;
    } else if (!next.queued) {
      break;
    }
  }
  Book(nodes_[operation].train, rise);
  return true;
}

inline void Timeline::Book(TrainId train, Cost rise) {
  if (rise == Cost()) return;
  cost_ += rise;
  charges_.push_back({rise, train});
}

}  // namespace meetpass::engine
