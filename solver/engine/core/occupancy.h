#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solver/engine/core/timeline.h"

namespace meetpass::engine {

// How long after `first` has ended `second` may take the same resource.
inline Instant Release(const Need& first, const Need& second) {
  if (first.blockage || second.blockage) return 0;
  const Seconds release =
      first.way == second.way ? first.release_same_way : first.release_other_way;
  return std::max<Instant>(ToInstant(release), 1);
}

// The needs of each pool in the order of their starts, for finding those that overlap. It shows a
// need at the times of its last update. Not thread-safe.
class Occupancy {
 public:
  struct Slot {
    Instant start;
    Instant end;
    Instant reach;  // No need up to this one keeps a resource closed for longer.
    NeedId need;
    TrainId train;
  };

  // `problem` must outlive the occupancy.
  Occupancy(const Problem& problem, const Timeline& timeline);

  void Update(NeedId need, const Timeline& timeline);

  const Slot& slot(NeedId need) const { return slots_[positions_[need]]; }
  // The slots of the need's pool that come before its own, and after.
  std::span<const Slot> Before(NeedId need) const {
    return {slots_.data() + pools_[problem_->needs[need].pool].begin, &slot(need)};
  }
  std::span<const Slot> After(NeedId need) const {
    return {&slot(need) + 1, slots_.data() + pools_[problem_->needs[need].pool].end};
  }

  // Whether two trains' needs are too close in time to be on one resource.
  bool Overlap(const Slot& a, const Slot& b) const {
    const Need& need_a = problem_->needs[a.need];
    const Need& need_b = problem_->needs[b.need];
    return a.train != b.train && b.start < a.end + Release(need_a, need_b) &&
           a.start < b.end + Release(need_b, need_a);
  }

  // Visits the slots of the need's pool that overlap it.
  template <typename Visitor>
  void ForEachOverlap(NeedId need, Visitor visit) const {
    const Range pool = pools_[problem_->needs[need].pool];
    const std::int32_t position = positions_[need];
    const Slot& own = slots_[position];
    for (std::int32_t i = position - 1; i >= pool.begin && slots_[i].reach > own.start; --i) {
      if (Overlap(own, slots_[i])) visit(slots_[i]);
    }
    const Instant closed_until = own.end + longest_release_;
    for (std::int32_t i = position + 1; i < pool.end && slots_[i].start < closed_until; ++i) {
      if (Overlap(own, slots_[i])) visit(slots_[i]);
    }
  }

  Instant longest_release() const { return longest_release_; }

 private:
  void MendReach(Range pool, std::int32_t first, std::int32_t last);

  const Problem* problem_;
  std::vector<Slot> slots_;
  std::vector<Range> pools_;
  std::vector<std::int32_t> positions_;
  Instant longest_release_ = 1;
};

}  // namespace meetpass::engine
