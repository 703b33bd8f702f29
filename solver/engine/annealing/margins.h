#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/engine/annealing/queue_graph.h"

namespace meetpass::engine {

// How far each start of a graph can be pushed before that costs something, and whom it costs. An
// estimate, worked out on demand: it knows only the first few trains to suffer. Not thread-safe.
class Margins {
 public:
  static constexpr int kVictims = 3;

  struct Victim {
    float margin = 0;  // In seconds.
    float per_second = 0;
    float once = 0;
    // Twice the train's number, and one more for a latest start that it would pass. None if below
    // zero.
    std::int32_t id = -1;
  };
  using Victims = std::array<Victim, kVictims>;  // The least margin first.

  explicit Margins(const QueueGraph& graph);

  // Call when the graph has changed.
  void Reset() { ++stamp_; }
  // Right for the margins below `push`.
  const Victims& Of(OperationId id, float push) {
    return Known(id, push) ? entries_[id].victims : Find(id, push * kForesight, 0);
  }
  std::int64_t work() const { return work_; }

 private:
  // The next question tends to ask for a little more.
  static constexpr float kForesight = 1.5F;

  struct Entry {
    Victims victims;  // The last one's margin is as far as has been looked.
    std::int64_t stamp = -1;
  };

  bool Known(OperationId id, float reach) const {
    const Entry& entry = entries_[id];
    return entry.stamp == stamp_ &&
           (entry.victims.back().id >= 0 || entry.victims.back().margin >= reach);
  }
  const Victims& Find(OperationId id, float reach, int depth);

  const QueueGraph& graph_;
  std::vector<Entry> entries_;
  std::int64_t stamp_ = 0;
  std::int64_t work_ = 0;
};

inline float InSeconds(Instant span) {
  return static_cast<float>(span) * (1.0F / static_cast<float>(kTicksPerSecond));
}

}  // namespace meetpass::engine
