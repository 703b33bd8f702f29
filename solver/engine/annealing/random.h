#pragma once

#include <cmath>
#include <random>

namespace meetpass::engine {

// In [0, 1).
inline double Fraction(std::mt19937& random) { return static_cast<double>(random()) / 0x1p32; }

inline int Below(int count, std::mt19937& random) { return static_cast<int>(random() % count); }

inline bool Toss(std::mt19937& random) { return Fraction(random) < 0.5; }

struct Spread {
  double least = 1;
  double most = 1;
};

// Every doubling is as likely as any other.
inline double Draw(Spread spread, std::mt19937& random) {
  return spread.least * std::pow(spread.most / spread.least, Fraction(random));
}

}  // namespace meetpass::engine
