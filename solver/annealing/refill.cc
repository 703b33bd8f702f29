#include "solver/annealing/refill.h"

#include <array>
#include <optional>

namespace meetpass::solver {
namespace {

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

bool Refill(Lineup& lineup, Pathfinder& pathfinder, Lineup::Gap gap, Pathfinder::Style style) {
  lineup.Commit();
  const Cost before = lineup.cost();
  std::optional<Lineup::Stretch> best;
  Cost least = Cost::Infinite();
  for (const Effort& effort : kEfforts) {
    style.regard = effort.regard;
    style.beam = effort.beam;
    style.turns = effort.turns;
    const Lineup::Stretch* stretch = pathfinder.Find(gap, style);
    if (stretch == nullptr) continue;
    lineup.Fill(gap, *stretch);
    const bool valid = lineup.Settle();
    const bool trusted =
        valid && Worth(lineup.cost() - before) <= kTrust * pathfinder.estimate() + 1;
    if (valid && lineup.cost() < least) {
      if (trusted) {
        lineup.Commit();
        return true;
      }
      least = lineup.cost();
      best = *stretch;
    }
    lineup.Rollback();
    if (trusted) break;
  }
  if (!best) return false;
  lineup.Fill(gap, *best);
  const bool valid = lineup.Settle();
  lineup.Commit();
  return valid;
}

}  // namespace meetpass::solver
