#include "solver/engine/annealing/pathfinder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

namespace meetpass::engine {
namespace {

// How many others a train may go ahead of, in one queue, that are due before it.
constexpr int kMostJumped = 3;
// Of two ways that cost the same, the one that ends sooner wins.
constexpr float kHaste = 1e-3F;

// In [0, 1), the same for the same arguments.
float Scatter(std::uint32_t seed, std::int32_t item) {
  constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15;
  std::uint64_t bits = (std::uint64_t{seed} << 32 | static_cast<std::uint32_t>(item)) * kGolden;
  bits = (bits ^ bits >> 32) * kGolden;
  return static_cast<float>(bits >> 40) / (1 << 24);
}

struct Effort {
  float regard;
  int beam;
  int turns;
};

constexpr int kEveryTurn = Pathfinder::kEveryTurn;
constexpr std::array<Effort, 4> kEfforts = {
    {{1.5F, 12, 6}, {6, 24, kEveryTurn}, {1e6F, 128, kEveryTurn}, {1, 128, kEveryTurn}}};
// An estimate is trusted if the truth is no more than this many times as much.
constexpr double kTrust = 1.5;

}  // namespace

Pathfinder::Pathfinder(const QueueGraph& graph)
    : graph_(graph),
      layout_(graph.layout()),
      margins_(graph),
      firsts_(layout_.steps.size()),
      marks_(layout_.steps.size()),
      returns_(layout_.pools.back()) {}

inline std::span<const QueueGraph::Slot> Pathfinder::SlotsOf(const Label& label) const {
  if (label.operation == kNoOperation) return {};
  return std::span(slots_).subspan(label.slots, layout_.steps[label.operation].needs.size());
}

const QueueGraph::Stretch* Pathfinder::Find(QueueGraph::Gap gap, const Style& style) {
  gap_ = gap;
  style_ = style;
  train_ = layout_.steps[gap.stub].train;
  const OperationId from = graph_.previous(gap.stub);
  const OperationId first = from == kNoOperation ? gap.stub : from + 1;
  std::fill(firsts_.begin() + first, firsts_.begin() + gap.end, -1);
  margins_.Reset();
  best_ = -1;
  Begin();
  if (from == kNoOperation) {
    Choose(0, gap.stub, 0);
  } else {
    firsts_[from] = 0;
    Expand(from);
  }
  for (OperationId id = first; id < gap.end; ++id) Expand(id);
  if (best_ < 0) return nullptr;
  Trace();
  return &stretch_;
}

// The first label stands for the operation before the gap, if there is one.
void Pathfinder::Begin() {
  labels_.assign(1, {.operation = graph_.previous(gap_.stub)});
  slots_.clear();
  ++searches_;
  for (OperationId id = gap_.end; id != kNoOperation; id = graph_.next(id)) {
    for (NeedId need = layout_.steps[id].needs.begin; need < layout_.steps[id].needs.end; ++need) {
      if (graph_.slot(need).resource < 0) continue;
      Return& visit = returns_[graph_.slot(need).resource];
      if (visit.search != searches_) visit = {searches_, need};
    }
  }
  Label& label = labels_.front();
  label.bill.victims.fill(-1);
  label.bill.total =
      -static_cast<float>(Worth(CostOf(layout_.problem, gap_.stub, graph_.start(gap_.stub))));
  if (label.operation == kNoOperation) return;
  label.start = label.horizon = graph_.start(label.operation);
  const Range needs = layout_.steps[label.operation].needs;
  for (NeedId need = needs.begin; need < needs.end; ++need) {
    slots_.push_back({graph_.slot(need).resource, need, graph_.slot(need).after});
  }
}

void Pathfinder::Expand(OperationId id) {
  beam_.clear();
  for (std::int32_t label = firsts_[id]; label >= 0; label = labels_[label].rival) {
    beam_.push_back(label);
  }
  if (std::ssize(beam_) > style_.beam) {
    std::ranges::nth_element(beam_, beam_.begin() + style_.beam, {}, [&](std::int32_t label) {
      return std::pair(labels_[label].outlook, labels_[label].start);
    });
    beam_.resize(style_.beam);
  }
  for (const std::int32_t label : beam_) {
    for (const OperationId next : SuccessorsOf(layout_.problem, id)) {
      if (next == gap_.end) Finish(label);
      if (next < gap_.end) Choose(label, next, 0);
    }
  }
}

// Picks a resource for each of the operation's needs from this one on, in every way.
void Pathfinder::Choose(std::int32_t parent, OperationId id, size_t need) {
  const std::span<const Need> needs = NeedsOfOperation(layout_.problem, id);
  trial_.resize(needs.size());
  for (; need < needs.size(); ++need) {
    const std::int32_t first = layout_.pools[needs[need].pool];
    ResourceSet left = needs[need].choices;
    for (; !std::has_single_bit(left); left &= left - 1) {
      trial_[need].resource = first + std::countr_zero(left);
      Choose(parent, id, need + 1);
    }
    trial_[need].resource = first + std::countr_zero(left);
  }
  Enter(parent, id);
}

// By the order of time, but ahead of the train's own later use.
inline QueueGraph::Slot Pathfinder::DueSlot(std::int32_t resource, Instant time) const {
  const auto [search, need] = returns_[resource];
  if (search != searches_ || graph_.StartOf(need) > time) return graph_.SlotAt(resource, time);
  return {resource, graph_.slot(need).before, need};
}

// Tries the slots on the chosen resources in the order of time.
void Pathfinder::Enter(std::int32_t parent, OperationId id) {
  const Layout::Step& step = layout_.steps[id];
  const Label& from = labels_[parent];
  Label label = from;
  label.operation = id;
  label.parent = parent;
  label.start = step.earliest;
  if (from.operation != kNoOperation) {
    label.start = std::max(label.start, from.start + layout_.steps[from.operation].duration);
  }
  if (step.links.size() > 0) label.start = std::max(label.start, graph_.LinkedStart(id));
  open_.clear();
  for (std::int32_t need = 0; need < std::ssize(trial_); ++need) {
    const std::int32_t resource = trial_[need].resource;
    const std::span<const Slot> held = SlotsOf(from);
    if (const auto slot = std::ranges::find(held, resource, &Slot::resource); slot != held.end()) {
      trial_[need] = *slot;
    } else {
      trial_[need] = DueSlot(resource, label.start);
      open_.push_back(need);
      label.bill.total += style_.noise * Scatter(style_.seed, resource);
    }
  }
  // To go ahead of one that is gone by then is of use only if it waits for this train anyway.
  Instant gone = label.start;
  for (const Slot& slot : SlotsOf(from)) {
    if (graph_.is_need(slot.after)) gone = std::min(gone, graph_.StartOf(slot.after));
  }
  int turns = style_.turns;
  for (int jumped = 0; jumped < kMostJumped && StepBack(label, gone);) {
    if (Splits()) continue;
    ++jumped;
    ++turns;
  }
  do {
    if (!Splits() && (!Try(label) || turns-- == 0)) break;
  } while (StepOn());
}

// Goes ahead of the last to start of those that are ahead, unless that is hopeless.
bool Pathfinder::StepBack(const Label& label, Instant gone) {
  Slot* last = nullptr;
  for (const std::int32_t need : open_) {
    Slot& slot = trial_[need];
    if (graph_.is_need(slot.before) &&
        (last == nullptr || graph_.StartOf(slot.before) > graph_.StartOf(last->before))) {
      last = &slot;
    }
  }
  if (last == nullptr) return false;
  const Layout::Use& ahead = layout_.uses[last->before];
  if (ahead.train == train_) return false;
  if (graph_.start(graph_.next(ahead.operation)) +
          std::max(ahead.release_same_way, ahead.release_other_way) <=
      gone)
    return false;
  Bill bill = label.bill;
  Push(ahead.operation, label.start + layout_.steps[label.operation].duration, bill);
  if (bill.total > style_.budget) return false;
  *last = {last->resource, graph_.slot(last->before).before, last->before};
  return true;
}

// Lets the first of those that are behind go ahead.
bool Pathfinder::StepOn() {
  Slot* first = nullptr;
  for (const std::int32_t need : open_) {
    Slot& slot = trial_[need];
    if (graph_.is_need(slot.after) &&
        (first == nullptr || graph_.StartOf(slot.after) < graph_.StartOf(first->after))) {
      first = &slot;
    }
  }
  if (first == nullptr || layout_.uses[first->after].train == train_) return false;
  *first = {first->resource, first->after, graph_.slot(first->after).after};
  return true;
}

// Whether the slots are ahead of a train on one resource and behind it, as of the same move or a
// later one, on that or another: the plainest deadlock.
bool Pathfinder::Splits() const {
  for (const std::int32_t need : open_) {
    if (!graph_.is_need(trial_[need].before)) continue;
    const Layout::Use& ahead = layout_.uses[trial_[need].before];
    for (const std::int32_t other : open_) {
      if (!graph_.is_need(trial_[other].after)) continue;
      const Layout::Use& behind = layout_.uses[trial_[other].after];
      if (behind.train == ahead.train && behind.operation <= graph_.next(ahead.operation)) {
        return true;
      }
    }
  }
  return false;
}

// Adds the cost of making an operation of the graph start no sooner than `start`.
inline void Pathfinder::Push(OperationId id, Instant start, Bill& bill) {
  if (start <= graph_.start(id)) return;
  const float push = InSeconds(start - graph_.start(id));
  for (const Margins::Victim& victim : margins_.Of(id, push)) {
    if (push <= victim.margin) break;
    float loss = (push - victim.margin) * victim.per_second + victim.once;
    if (victim.id != 2 * train_) loss *= style_.regard;
    auto slot = std::ranges::find(bill.victims, victim.id) - bill.victims.begin();
    if (slot == Bill::kRemembered) {
      slot = std::exchange(bill.oldest, (bill.oldest + 1) % Bill::kRemembered);
      bill.victims[slot] = victim.id;
      bill.losses[slot] = 0;
    }
    if (loss <= bill.losses[slot]) continue;
    bill.total += loss - bill.losses[slot];
    bill.losses[slot] = loss;
  }
}

// Adds the cost of holding an operation's slots until `time`.
inline void Pathfinder::Leave(OperationId id, std::span<const Slot> slots, Instant time,
                              Bill& bill) {
  for (NeedId i = 0; i < std::ssize(slots); ++i) {
    const NeedId after = slots[i].after;
    if (!graph_.is_need(after) || layout_.uses[after].train == train_) continue;
    const NeedId need = layout_.steps[id].needs.begin + i;
    if (layout_.uses[need].fixed && layout_.uses[after].fixed) continue;
    Push(layout_.uses[after].operation, time + layout_.Release(need, after), bill);
  }
}

// Keeps the label, with the slots on trial, if it is of use. False if no later slots can be.
bool Pathfinder::Try(Label label) {
  ++work_;
  const Layout::Step& step = layout_.steps[label.operation];
  for (const std::int32_t need : open_) {
    const NeedId before = trial_[need].before;
    graph_.ForEachAhead(step.needs.begin + need, before, [&](OperationId end, Instant release) {
      label.start = std::max(label.start, graph_.start(end) + release);
      label.horizon = std::max(label.horizon, graph_.start(end));
    });
  }
  if (label.start > step.latest) return false;
  const Label& parent = labels_[label.parent];
  Leave(parent.operation, SlotsOf(parent), label.start, label.bill);
  if (step.priced) {
    label.bill.total +=
        static_cast<float>(Worth(CostOf(layout_.problem, label.operation, label.start)));
  }
  const Instant arrival = label.start + step.to_exit - layout_.steps[gap_.end].to_exit;
  Push(gap_.end, arrival, label.bill);
  if (label.bill.total > style_.budget) return false;
  Leave(label.operation, trial_, label.start + step.duration, label.bill);
  label.outlook = label.bill.total;
  if (label.outlook > style_.budget || Dominated(label)) return true;

  label.slots = static_cast<std::int32_t>(slots_.size());
  slots_.insert(slots_.end(), trial_.begin(), trial_.end());
  suspects_.clear();
  SuspectFollowers(SlotsOf(parent), label.horizon);
  SuspectFollowers(trial_, label.horizon);
  Suspect(gap_.end, label.horizon);
  if (Deadlocks(label)) return true;

  std::int32_t* rival = &firsts_[label.operation];
  while (*rival >= 0) {
    Label& other = labels_[*rival];
    if (other.start >= label.start && other.outlook >= label.outlook &&
        std::ranges::equal(SlotsOf(other), trial_, {}, &Slot::after, &Slot::after)) {
      *rival = other.rival;
    } else {
      rival = &other.rival;
    }
  }
  label.rival = std::exchange(firsts_[label.operation], static_cast<std::int32_t>(labels_.size()));
  labels_.push_back(label);
  return true;
}

inline bool Pathfinder::Dominated(const Label& label) {
  for (std::int32_t rival = firsts_[label.operation]; rival >= 0; rival = labels_[rival].rival) {
    const Label& other = labels_[rival];
    if (other.start <= label.start && other.outlook <= label.outlook &&
        std::ranges::equal(SlotsOf(other), trial_, {}, &Slot::after, &Slot::after)) {
      return true;
    }
  }
  return false;
}

// Takes the way on to the end of the gap, if that is the best so far.
void Pathfinder::Finish(std::int32_t parent) {
  const Label& label = labels_[parent];
  const Instant arrival = label.start + layout_.steps[label.operation].duration;
  const Instant start = std::max(arrival, graph_.start(gap_.end));
  Bill bill = label.bill;
  Leave(label.operation, SlotsOf(label), start, bill);
  Push(gap_.end, start, bill);
  const float score = bill.total + kHaste * InSeconds(arrival - graph_.start(gap_.end));
  if (score > style_.budget) return;
  suspects_.clear();
  SuspectFollowers(SlotsOf(label), graph_.start(gap_.end));
  mark_ += 2;
  marks_[gap_.end] = mark_;
  if (ReachesMarked(graph_.start(gap_.end))) return;
  best_ = parent;
  style_.budget = score;
  estimate_ = bill.total;
}

inline void Pathfinder::Suspect(OperationId id, Instant horizon) {
  if (graph_.start(id) <= horizon) suspects_.push_back(id);
}

inline void Pathfinder::SuspectFollowers(std::span<const Slot> slots, Instant horizon) {
  for (const Slot& slot : slots) {
    if (!graph_.is_need(slot.after)) continue;
    const Layout::Use& behind = layout_.uses[slot.after];
    if (behind.train != train_ && !behind.fixed) Suspect(behind.operation, horizon);
  }
}

// Whether anything that the way has waited for waits in turn for a suspect. Any deadlock that a
// new way causes has a cycle of this form, which enters the train once and leaves it once.
bool Pathfinder::Deadlocks(const Label& label) {
  if (suspects_.empty()) return false;
  Instant first = label.horizon;
  for (const OperationId id : suspects_) first = std::min(first, graph_.start(id));
  mark_ += 2;
  for (const Label* at = &label; at->horizon >= first; at = &labels_[at->parent]) {
    if (at->parent < 0) {
      if (at->operation != kNoOperation) marks_[at->operation] = mark_;
      break;
    }
    for (const Slot& slot : SlotsOf(*at)) {
      if (!graph_.is_need(slot.before)) continue;
      const Layout::Use& ahead = layout_.uses[slot.before];
      marks_[ahead.train == train_ ? ahead.operation : graph_.next(ahead.operation)] = mark_;
    }
  }
  return ReachesMarked(label.horizon);
}

// Follows what waits for the suspects, up to a time.
bool Pathfinder::ReachesMarked(Instant horizon) {
  while (!suspects_.empty()) {
    const OperationId id = suspects_.back();
    suspects_.pop_back();
    if (marks_[id] == mark_) return true;
    if (std::exchange(marks_[id], mark_ + 1) == mark_ + 1) continue;
    ++work_;
    graph_.ForEachEffect(id, [&](OperationId effect, Instant) { Suspect(effect, horizon); });
  }
  return false;
}

void Pathfinder::Trace() {
  stretch_.operations.clear();
  stretch_.slots.clear();
  for (std::int32_t at = best_; at > 0; at = labels_[at].parent) {
    const std::span<const Slot> slots = SlotsOf(labels_[at]);
    stretch_.operations.push_back(labels_[at].operation);
    stretch_.slots.insert(stretch_.slots.end(), slots.rbegin(), slots.rend());
  }
  std::ranges::reverse(stretch_.operations);
  std::ranges::reverse(stretch_.slots);
}

bool Refill(QueueGraph& graph, Pathfinder& pathfinder, QueueGraph::Gap gap,
            Pathfinder::Style style) {
  graph.Commit();
  const Cost before = graph.cost();
  std::optional<QueueGraph::Stretch> best;
  Cost least = Cost::Infinite();
  for (const Effort& effort : kEfforts) {
    style.regard = effort.regard;
    style.beam = effort.beam;
    style.turns = effort.turns;
    const QueueGraph::Stretch* stretch = pathfinder.Find(gap, style);
    if (stretch == nullptr) continue;
    graph.Fill(gap, *stretch);
    const bool valid = graph.Settle();
    const bool trusted =
        valid && Worth(graph.cost() - before) <= kTrust * pathfinder.estimate() + 1;
    if (valid && graph.cost() < least) {
      if (trusted) {
        graph.Commit();
        return true;
      }
      least = graph.cost();
      best = *stretch;
    }
    graph.Rollback();
    if (trusted) break;
  }
  if (!best) return false;
  graph.Fill(gap, *best);
  const bool valid = graph.Settle();
  graph.Commit();
  return valid;
}

}  // namespace meetpass::engine
