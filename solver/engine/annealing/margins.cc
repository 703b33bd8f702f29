#include "solver/engine/annealing/margins.h"

#include <algorithm>
#include <utility>

namespace meetpass::engine {
namespace {

using Victim = Margins::Victim;

constexpr int kDeepest = 400;
// An answer that looked this much of the way is not worked out again.
constexpr float kNearEnough = 0.67F;
// The price of passing a latest start: more than any budget.
constexpr float kForbidden = 1e30F;

inline void Merge(Victim victim, Margins::Victims& victims) {
  if (victim.margin >= victims.back().margin) return;
  int place = Margins::kVictims - 1;
  for (int i = 0; i < place; ++i) {
    if (victims[i].id != victim.id) continue;
    victim.once = victims[i].once = std::max(victims[i].once, victim.once);
    if (victims[i].margin <= victim.margin) return;
    place = i;
  }
  for (; place > 0 && victims[place - 1].margin > victim.margin; --place) {
    victims[place] = victims[place - 1];
  }
  victims[place] = victim;
}

}  // namespace

Margins::Margins(const QueueGraph& graph) : graph_(graph), entries_(graph.layout().steps.size()) {}

const Margins::Victims& Margins::Find(OperationId id, float reach, int depth) {
  ++work_;
  const Layout& layout = graph_.layout();
  const Layout::Step& step = layout.steps[id];
  const Instant start = graph_.start(id);
  entries_[id].stamp = stamp_;
  Victims& victims = entries_[id].victims;
  victims.fill({.margin = reach});
  if (step.latest < ToInstant(kNever)) {
    Merge({InSeconds(step.latest - start), 0, kForbidden, 2 * step.train + 1}, victims);
  }
  if (step.priced) {
    const Seconds early = layout.problem.operations[id].due - ToSeconds(start);
    const Layout::Price& price = layout.prices[id];
    Merge({static_cast<float>(std::max<Seconds>(early, 0)), static_cast<float>(price.per_second),
           early >= 0 ? static_cast<float>(price.once) : 0, 2 * step.train},
          victims);
  }
  if (depth == kDeepest || step.fixed) return victims;
  graph_.ForEachEffect(id, [&](OperationId effect, Instant lag) {
    const float slack = InSeconds(graph_.start(effect) - start - lag);
    if (slack >= victims.back().margin) return;
    const float left = victims.back().margin - slack;
    const Victims& theirs = Known(effect, left * kNearEnough) ? entries_[effect].victims
                                                              : Find(effect, left, depth + 1);
    const bool first = victims.front().id < 0;
    for (int i = 0; i < kVictims && theirs[i].id >= 0 && theirs[i].margin < left; ++i) {
      Victim victim = theirs[i];
      victim.margin += slack;
      if (first) {
        victims[i] = victim;
      } else {
        Merge(victim, victims);
      }
    }
  });
  return victims;
}

}  // namespace meetpass::engine
