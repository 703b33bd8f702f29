#include "client/import/railway/limits.h"

#include <fmt/format.h>

#include "solver/rail/input_error.h"

namespace meetpass::importing {

using rail::InputError;

void CheckStationCount(size_t stations) {
  if (stations <= kMaxStations) return;
  throw InputError(fmt::format("there are {} stations, and the limit is {}; import fewer", stations,
                               kMaxStations));
}

void CheckSegmentCount(size_t segments) {
  if (segments <= size_t{translation::kMaxSegments}) return;
  throw InputError(fmt::format(
      "these stations and blocks make more than {} segments, which is the limit; import fewer",
      translation::kMaxSegments));
}

void CheckMovementCount(size_t movements) {
  if (movements <= size_t{translation::kMaxMovements}) return;
  throw InputError(
      fmt::format("these trains make more than {} movements, which is the limit; import fewer",
                  translation::kMaxMovements));
}

}  // namespace meetpass::importing
