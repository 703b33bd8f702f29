#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/day/model/demands.h"
#include "solver/day/model/instance.h"
#include "solver/day/past/past.h"

namespace meetpass::day {

// How long a stranded train is presumed to hold its track, at least.
inline constexpr rail::Seconds kClearanceTime = 30 * rail::kMinute;

// A past that has a future, and the demands that can be met in it.
struct Preparation {
  Past past;
  std::vector<std::vector<rail::TrainIndex>> deadlocks;
  std::vector<Demand> kept;
  std::vector<Demand> given_up;
  std::unique_ptr<Instance> instance;  // With a fallback.
  // The trains whose routes have changed inside the commitment window.
  std::vector<rail::TrainIndex> uncommitted;
  bool hurried = false;  // It may have given up, or taken back, more than it had to.
};

// Never fails. The connections whose places are in `dropped` are given up in any case.
Preparation Prepare(const Evidence& evidence, std::span<const int> dropped,
                    const Patience& patience);
// The same for the past and the deadlocks of `known`. Nothing if that past has no future.
std::optional<Preparation> Prepare(const Evidence& evidence, Preparation known,
                                   std::span<const int> dropped, const Patience& patience);

// Null if the demands cannot all be met.
std::unique_ptr<Instance> TryInstance(const Evidence& evidence, const Past& past,
                                      std::span<const Demand> demands, const Patience& patience);

}  // namespace meetpass::day
