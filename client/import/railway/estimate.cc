#include "client/import/railway/estimate.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace meetpass::importing {
namespace {

// An observation counts as if it were at most this far from the median.
constexpr double kReach = 90;
// Fewer than this many cannot outvote a wrong one, so they count as if they were near the prior.
constexpr int kFew = 3;
constexpr double kReachOfFew = 120;
// Times that are rounded to the minute have this much scatter, even if all are the same.
constexpr double kLeastScatter = 20;
constexpr double kStandardErrors = 2;

double Median(Observations& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle
                                : (*middle + *std::max_element(values.begin(), middle)) / 2.0;
}

}  // namespace

Estimate::Estimate(Observations observations) : count(std::ssize(observations)) {
  if (count == 0) return;
  const double median = Median(observations);
  double sum = 0;
  double squares = 0;
  for (const std::int32_t value : observations) {
    const double deviation = std::clamp(value - median, -kReach, kReach);
    sum += deviation;
    squares += deviation * deviation;
  }
  const auto size = static_cast<double>(count);
  mean = median + sum / size;
  const double variance = (squares - sum * sum / size) / std::max(size - 1, 1.0);
  error = std::sqrt((variance + kLeastScatter * kLeastScatter) / size);
}

double Estimate::Given(double prior, double weight) const {
  const double share = weight / (weight + static_cast<double>(count));
  if (count < kFew)
    return prior + (1 - share) * std::clamp(mean - prior, -kReachOfFew, kReachOfFew);
  const double limit = kStandardErrors * error;
  return mean + std::clamp(share * (prior - mean), -limit, limit);
}

}  // namespace meetpass::importing
