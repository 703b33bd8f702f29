#include "solver/search/dilemmas.h"

#include <algorithm>
#include <utility>

namespace meetpass::solver {

void Dilemmas::Clear() {
  dilemmas_.clear();
  ways_.clear();
  settled_ = 0;
  charges_.clear();
}

void Dilemmas::AddWay(Order order, std::span<const Timeline::Charge> charges) {
  const auto first = static_cast<std::int32_t>(charges_.size());
  Cost rise;
  for (const Timeline::Charge& charge : charges) {
    rise += charge.amount;
    const auto known = std::ranges::find(charges_.begin() + first, charges_.end(), charge.train,
                                         &Timeline::Charge::train);
    if (known == charges_.end()) {
      charges_.push_back(charge);
    } else {
      known->amount += charge.amount;
    }
  }
  ways_.push_back({order, rise, {first, static_cast<std::int32_t>(charges_.size())}});
}

void Dilemmas::Close(Range conflict, Instant start) {
  const Range ways = {static_cast<std::int32_t>(settled_), static_cast<std::int32_t>(ways_.size())};
  std::sort(ways_.begin() + ways.begin, ways_.end(), [](const Way& a, const Way& b) {
    return std::pair(a.rise, a.order) < std::pair(b.rise, b.order);
  });
  dilemmas_.push_back({conflict, ways, start, ways_[ways.begin].rise, ways_[ways.begin + 1].rise});
  settled_ = ways_.size();
}

void Dilemmas::Unclaim() {
  for (const Timeline::Charge& charge : charges_) claimed_[charge.train] = Cost();
}

Cost Dilemmas::Surplus(const Way& way) const {
  Cost surplus;
  for (const Timeline::Charge& charge : charges(way)) surplus += Unclaimed(charge);
  return surplus;
}

Cost Dilemmas::Claim(const Dilemma& dilemma) {
  Cost amount = Cost::Infinite();
  for (const Way& way : ways(dilemma)) {
    amount = std::min(amount, Surplus(way));
    if (amount == Cost()) return amount;
  }
  for (const Way& way : ways(dilemma)) {
    // The slices cut for the other ways serve this one too, as far as it reaches into them.
    Cost wanted = amount;
    for (const auto& charge : charges(way))
      wanted -= std::min(slice_[charge.train], Unclaimed(charge));
    for (const auto& charge : charges(way)) {
      const Cost more = std::min(wanted, Unclaimed(charge) - slice_[charge.train]);
      if (more <= Cost()) continue;
      slice_[charge.train] += more;
      wanted -= more;
    }
  }
  for (const Way& way : ways(dilemma)) {
    for (const auto& charge : charges(way)) {
      claimed_[charge.train] += std::exchange(slice_[charge.train], Cost());
    }
  }
  return amount;
}

Cost Dilemmas::Bound() {
  std::ranges::sort(dilemmas_, [](const Dilemma& a, const Dilemma& b) {
    return a.cheapest != b.cheapest ? a.cheapest > b.cheapest : a.ways.begin < b.ways.begin;
  });
  Unclaim();
  Cost bound;
  for (const Dilemma& dilemma : dilemmas_) bound += Claim(dilemma);
  return bound;
}

Cost Dilemmas::BoundAfter(const Way& way) {
  Unclaim();
  for (const Timeline::Charge& charge : charges(way)) claimed_[charge.train] = charge.amount;
  Cost bound = way.rise;
  for (const Dilemma& dilemma : dilemmas_) bound += Claim(dilemma);
  return bound;
}

}  // namespace meetpass::solver
