#include "solver/routing/routes.h"

#include <algorithm>

namespace meetpass::solver {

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

}  // namespace meetpass::solver
