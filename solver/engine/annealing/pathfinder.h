#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "solver/engine/annealing/margins.h"
#include "solver/engine/annealing/queue_graph.h"

namespace meetpass::engine {

// Finds a cheap way for a train through a gap in a graph: a route, and a slot in each queue. The
// train may wait for others or make them wait, but not so as to deadlock. It is a shortest path
// with a few labels for each operation, and what others suffer is estimated. Not thread-safe.
class Pathfinder {
 public:
  static constexpr int kEveryTurn = 1 << 30;

  struct Style {
    float budget = 1e20F;  // Ways that seem to cost more are not wanted.
    float regard = 1;      // What others' losses count for.
    float noise = 0;       // At most this is added at random for each resource, to vary ties.
    std::uint32_t seed = 0;
    int beam = 8;   // Labels for each operation.
    int turns = 4;  // Slots tried in each queue, after the one that is due.
  };

  explicit Pathfinder(const QueueGraph& graph);

  // Null if none was found; else good until the next call.
  const QueueGraph::Stretch* Find(QueueGraph::Gap gap, const Style& style);
  // What the last way found seemed to cost.
  double estimate() const { return estimate_; }
  std::int64_t work() const { return work_ + margins_.work(); }

 private:
  using Slot = QueueGraph::Slot;

  // What a way costs so far. A train that is pushed twice suffers only the greater push, so the
  // last few are remembered.
  struct Bill {
    static constexpr int kRemembered = 8;
    float total = 0;
    int oldest = 0;
    std::array<std::int32_t, kRemembered> victims{};
    std::array<float, kRemembered> losses{};
  };
  struct Label {
    Instant start = 0;
    Instant horizon = 0;  // The latest start, as the graph has it, that the way waits for.
    Bill bill;
    float outlook = 0;  // The bill if nothing more is in the way.
    OperationId operation = kNoOperation;
    std::int32_t parent = -1;
    std::int32_t slots = 0;   // Its first in `slots_`.
    std::int32_t rival = -1;  // The next label of the same operation.
  };

  // The train's first need of a resource after the gap, if this search has noted one.
  struct Return {
    std::int64_t search = 0;
    NeedId need = 0;
  };

  std::span<const Slot> SlotsOf(const Label& label) const;
  void Begin();
  void Expand(OperationId id);
  void Choose(std::int32_t parent, OperationId id, size_t need);
  Slot DueSlot(std::int32_t resource, Instant time) const;
  void Enter(std::int32_t parent, OperationId id);
  bool StepBack(const Label& label, Instant gone);
  bool StepOn();
  bool Splits() const;
  bool Try(Label label);
  bool Dominated(const Label& label);
  void Finish(std::int32_t parent);
  void Push(OperationId id, Instant start, Bill& bill);
  void Leave(OperationId id, std::span<const Slot> slots, Instant time, Bill& bill);
  void Suspect(OperationId id, Instant horizon);
  void SuspectFollowers(std::span<const Slot> slots, Instant horizon);
  bool Deadlocks(const Label& label);
  bool ReachesMarked(Instant horizon);
  void Trace();

  const QueueGraph& graph_;
  const Layout& layout_;
  Margins margins_;
  QueueGraph::Gap gap_;
  Style style_;
  TrainId train_ = 0;
  std::vector<Label> labels_;
  std::vector<Slot> slots_;
  std::vector<std::int32_t> firsts_;  // By operation: its first label.
  std::vector<std::int32_t> beam_;
  std::vector<Slot> trial_;         // The slots of the label being made.
  std::vector<std::int32_t> open_;  // Those of them that are not carried over from its parent.
  std::vector<OperationId> suspects_;
  std::vector<std::int64_t> marks_;  // By operation: waited for, or else visited.
  std::int64_t mark_ = 0;
  std::vector<Return> returns_;  // By resource.
  std::int64_t searches_ = 0;
  std::int32_t best_ = -1;
  float estimate_ = 0;
  QueueGraph::Stretch stretch_;
  std::int64_t work_ = 0;
};

// Fills a gap whatever that costs, but as cheaply as a few tries can: where a way turns out far
// dearer than it seemed, the next cares more for the other trains. Commits the graph. False if no
// way was found. Only the noise and the seed of `style` are used.
[[nodiscard]] bool Refill(QueueGraph& graph, Pathfinder& pathfinder, QueueGraph::Gap gap,
                          Pathfinder::Style style);

}  // namespace meetpass::engine
