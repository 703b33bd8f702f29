#include "client/simulation/fortune.h"

namespace meetpass::simulation {
namespace {

using rail::kMinute;

Fortune Delayed(Dice& dice, bool can_be_announced) {
  using enum Fortune::Notice;
  if (!dice.OneIn(4)) return {.delay = dice.Between(10, 2 * kMinute)};
  const rail::Seconds delay = dice.Between(3 * kMinute, 25 * kMinute);
  if (!can_be_announced) return {.delay = delay};
  switch (dice.Below(20)) {
    case 0:
    case 1:
    case 2:
    case 3:
      return {.delay = delay, .notice = kDuration};
    case 4:
    case 5:
      return {.delay = delay, .notice = kUntil};
    case 6:
    case 7:
      return {.delay = delay, .notice = kEstimate, .estimate = dice.Between(delay / 2, 2 * delay)};
    case 8:
      return {.notice = kEstimate, .estimate = delay};
    default:
      return {.delay = delay};
  }
}

Fortune Irregular(Dice& dice) {
  switch (dice.Below(3)) {
    case 0:
      return {.early = dice.Between(5, kMostEarly)};
    case 1:
      return {.other_track = true};
    default:
      return {.misreported = dice.Between(5, kMinute)};
  }
}

}  // namespace

Fortune FortuneOf(const Scenario& scenario, const rail::Timetable& timetable,
                  rail::TrainIndex train, int move) {
  const auto& movements = timetable.trains[train].movements;
  // Whatever befalls a move does so after `from`, where it is reported.
  if (movements[move == 0 ? 0 : move - 1].start - kMostEarly < scenario.from) return {};
  Dice dice(scenario.seed, Dice::Use::kFortune, {train, move});
  if (dice.Below(100 * (std::ssize(movements) + 1)) < scenario.rates.delays) {
    return Delayed(dice, /*can_be_announced=*/move > 0);
  }
  return dice.Percent(scenario.rates.irregular) ? Irregular(dice) : Fortune{};
}

}  // namespace meetpass::simulation
