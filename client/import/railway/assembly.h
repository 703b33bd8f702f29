#pragma once

#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/paces.h"
#include "client/import/railway/rolling_stock.h"
#include "meetpass/v1/timetable.pb.h"

namespace meetpass::importing {

// What an import assumes of a feed that it has not seen.
inline constexpr rail::Reporting kAssumedReporting = {
    .rounding = rail::kMinute, .latency = 2 * rail::kMinute, .most_early = 30 * rail::kMinute};

struct Extras {
  std::vector<Coupling> couplings;
  std::vector<Turnaround> turnarounds;
  Paces paces;
  rail::Seconds reordering_threshold = 0;
};

// The timetable's own safety times are the least of any segment, and the others state theirs.
v1::Timetable Assemble(const Draft& draft, const Inference& inference, const Extras& extras);

}  // namespace meetpass::importing
