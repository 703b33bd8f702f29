#pragma once

#include <cmath>
#include <random>

namespace meetpass::solver {

// In [0, 1).
inline double Fraction(std::mt19937& random) { return static_cast<double>(random()) / 0x1p32; }

inline int Below(int count, std::mt19937& random) { return static_cast<int>(random() % count); }

// Every doubling is as likely as any other.
inline double Between(double least, double most, std::mt19937& random) {
  return least * std::pow(most / least, Fraction(random));
}

}  // namespace meetpass::solver
