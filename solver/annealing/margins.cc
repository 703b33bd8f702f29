#include "solver/annealing/margins.h"

#include <algorithm>
#include <utility>

namespace meetpass::solver {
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

Margins::Margins(const Lineup& lineup) : lineup_(lineup), entries_(lineup.layout().steps.size()) {}

const Margins::Victims& Margins::Find(OperationId id, float reach, int depth) {
  ++work_;
  const Layout& layout = lineup_.layout();
  const Layout::Step& step = layout.steps[id];
  const Instant start = lineup_.start(id);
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
  lineup_.ForEachEffect(id, [&](OperationId effect, Instant lag) {
    const float slack = InSeconds(lineup_.start(effect) - start - lag);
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

}  // namespace meetpass::solver
