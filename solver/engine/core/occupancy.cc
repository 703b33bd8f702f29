#include "solver/engine/core/occupancy.h"

#include <numeric>

namespace meetpass::engine {
namespace {

bool Earlier(const Occupancy::Slot& a, const Occupancy::Slot& b) {
  return a.start != b.start ? a.start < b.start : a.need < b.need;
}

}  // namespace

Occupancy::Occupancy(const Problem& problem, const Timeline& timeline)
    : problem_(&problem),
      slots_(problem.needs.size()),
      pools_(problem.pools),
      positions_(problem.needs.size()) {
  for (const Need& need : problem.needs) {
    ++pools_[need.pool].end;
    longest_release_ = std::max(
        {longest_release_, ToInstant(need.release_same_way), ToInstant(need.release_other_way)});
  }
  std::int32_t offset = 0;
  for (Range& pool : pools_) {
    const std::int32_t size = pool.end;
    pool = {offset, offset};
    offset += size;
  }
  for (NeedId id = 0; id < std::ssize(problem.needs); ++id) {
    const Need& need = problem.needs[id];
    slots_[pools_[need.pool].end++] = {timeline.start(need.operation),
                                       timeline.start(need.operation + 1), 0, id,
                                       timeline.train(need.operation)};
  }
  for (const Range pool : pools_) {
    std::sort(slots_.begin() + pool.begin, slots_.begin() + pool.end, Earlier);
    for (std::int32_t i = pool.begin; i < pool.end; ++i) positions_[slots_[i].need] = i;
    MendReach(pool, pool.begin, pool.end);
  }
}

void Occupancy::Update(NeedId need, const Timeline& timeline) {
  const OperationId operation = problem_->needs[need].operation;
  const std::int32_t from = positions_[need];
  Slot moved = slots_[from];
  if (moved.start == timeline.start(operation) && moved.end == timeline.start(operation + 1))
    return;
  moved.start = timeline.start(operation);
  moved.end = timeline.start(operation + 1);

  const Range pool = pools_[problem_->needs[need].pool];
  std::int32_t to = from;
  const auto take_from = [&](std::int32_t neighbour) {
    slots_[to] = slots_[neighbour];
    positions_[slots_[to].need] = to;
    to = neighbour;
  };
  while (to > pool.begin && Earlier(moved, slots_[to - 1])) take_from(to - 1);
  while (to + 1 < pool.end && Earlier(slots_[to + 1], moved)) take_from(to + 1);
  slots_[to] = moved;
  positions_[need] = to;
  MendReach(pool, std::min(from, to), std::max(from, to));
}

// Recomputes the running maximum over [first, last], and beyond until it is as it was.
inline void Occupancy::MendReach(Range pool, std::int32_t first, std::int32_t last) {
  Instant reach = first > pool.begin ? slots_[first - 1].reach : 0;
  for (std::int32_t i = first; i < pool.end; ++i) {
    reach = std::max(reach, slots_[i].end + longest_release_);
    if (i > last && slots_[i].reach == reach) break;
    slots_[i].reach = reach;
  }
}

}  // namespace meetpass::engine
