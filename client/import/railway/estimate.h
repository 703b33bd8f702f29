#pragma once

#include <cstdint>
#include <vector>

namespace meetpass::importing {

// Observations of one duration or delay, in seconds. Some may be wildly wrong.
using Observations = std::vector<std::int32_t>;

// What is kept of them: a mean that outliers hardly move, and how sure it is.
struct Estimate {
  Estimate() = default;
  explicit Estimate(Observations observations);

  // The mean, drawn towards a prior that counts as `weight` observations. Observations that agree
  // well with each other are drawn no further than their own scatter allows (the limited
  // translation estimator of Efron and Morris).
  double Given(double prior, double weight) const;

  std::int64_t count = 0;
  double mean = 0;
  double error = 0;  // The standard error of the mean.
};

}  // namespace meetpass::importing
