#include "client/simulation/wire.h"

#include <algorithm>
#include <utility>

namespace meetpass::simulation {
namespace {

constexpr rail::Seconds kLongestStall = 2 * rail::kMinute;
constexpr rail::Seconds kLongestDetour = 5 * rail::kMinute;

}  // namespace

rail::Seconds Wire::Send(const rail::Event& event, rail::Seconds time, Dice& dice) {
  if (dice.Percent(rates_.late)) {
    stalled_until_ = std::max(stalled_until_, time + dice.Between(1, kLongestStall));
  }
  rail::Seconds arrival = std::max(time, stalled_until_);
  if (dice.Percent(rates_.reordered)) arrival += dice.Between(1, kLongestDetour);
  Deliver(event, arrival);
  if (dice.Percent(rates_.duplicates)) Deliver(event, arrival + dice.Between(0, kLongestDetour));
  return arrival;
}

std::optional<rail::Seconds> Wire::next_arrival() const {
  if (on_way_.empty()) return std::nullopt;
  return on_way_.begin()->first;
}

std::optional<rail::Event> Wire::Receive(rail::Seconds time) {
  if (on_way_.empty() || on_way_.begin()->first > time) return std::nullopt;
  return std::move(on_way_.extract(on_way_.begin()).mapped());
}

}  // namespace meetpass::simulation
