#pragma once

#include <compare>
#include <cstdint>

namespace meetpass::engine {

// A cost in three tiers, compared lexicographically: the objective, what breaks its ties, and a
// guide that is followed where both are indifferent but is never proven. The tiers are packed into
// one integer, so sums and comparisons take two instructions. Each must stay within +-2^41.
class Cost {
 public:
  static constexpr int kProvenTiers = 2;

  constexpr Cost() = default;
  constexpr explicit Cost(std::int64_t objective, std::int64_t tie = 0, std::int64_t guide = 0)
      : packed_((Wide{objective} * kRadix + tie) * kRadix + guide) {}

  static constexpr Cost Infinite() { return Cost(std::int64_t{1} << 41); }
  static constexpr Cost InTier(int index, std::int64_t value) {
    return index == 0 ? Cost(value) : index == 1 ? Cost(0, value) : Cost(0, 0, value);
  }
  // The smallest step between two costs.
  static constexpr Cost Epsilon() { return Cost(0, 0, 1); }

  constexpr std::int64_t tier(int index) const {
    Wide rest = packed_;
    for (int lower = 2; lower > index; --lower) rest = Carry(rest);
    return static_cast<std::int64_t>(index == 0 ? rest : rest - Carry(rest) * kRadix);
  }
  // Without the guide.
  constexpr Cost proven_part() const { return FromPacked(Carry(packed_) * kRadix); }

  constexpr Cost operator+(Cost other) const { return FromPacked(packed_ + other.packed_); }
  constexpr Cost operator-(Cost other) const { return FromPacked(packed_ - other.packed_); }
  constexpr Cost operator*(std::int64_t factor) const { return FromPacked(packed_ * factor); }
  constexpr Cost& operator+=(Cost other) { return *this = *this + other; }
  constexpr Cost& operator-=(Cost other) { return *this = *this - other; }
  constexpr auto operator<=>(const Cost&) const = default;

 private:
  __extension__ using Wide = __int128;
  static constexpr int kBits = 42;
  static constexpr Wide kRadix = Wide{1} << kBits;

  // Drops the lowest tier, which may be negative in a difference of costs.
  static constexpr Wide Carry(Wide packed) { return (packed + kRadix / 2) >> kBits; }
  static constexpr Cost FromPacked(Wide packed) {
    Cost cost;
    cost.packed_ = packed;
    return cost;
  }

  Wide packed_ = 0;
};

// A cost as one number, in which each tier far outweighs the next. For estimates only.
inline double Worth(Cost cost) {
  constexpr double kStep = 1e-5;
  return static_cast<double>(cost.tier(0)) +
         kStep * (static_cast<double>(cost.tier(1)) + kStep * static_cast<double>(cost.tier(2)));
}

}  // namespace meetpass::engine
