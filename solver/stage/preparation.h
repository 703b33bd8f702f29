#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/live/demands.h"
#include "solver/live/past.h"
#include "solver/stage/stage.h"

namespace meetpass {

// How long a stranded train is presumed to hold its track, at least.
inline constexpr rail::Seconds kClearanceTime = 30 * rail::kMinute;

// A past that has a future, and the demands that can be met in it.
struct Preparation {
  live::Past past;
  std::vector<std::vector<rail::TrainIndex>> deadlocks;
  std::vector<live::Demand> kept;
  std::vector<live::Demand> given_up;
  std::unique_ptr<Stage> stage;  // With a fallback.
  // The trains whose routes have changed inside the commitment window.
  std::vector<rail::TrainIndex> uncommitted;
  bool hurried = false;  // It may have given up, or taken back, more than it had to.
};

// Never fails. The connections whose places are in `dropped` are given up in any case.
Preparation Prepare(const live::Evidence& evidence, std::span<const int> dropped,
                    const Patience& patience);
// The same for the past and the deadlocks of `known`. Nothing if that past has no future.
std::optional<Preparation> Prepare(const live::Evidence& evidence, Preparation known,
                                   std::span<const int> dropped, const Patience& patience);

// Null if the demands cannot all be met.
std::unique_ptr<Stage> TryStage(const live::Evidence& evidence, const live::Past& past,
                                std::span<const live::Demand> demands, const Patience& patience);

}  // namespace meetpass
