#pragma once

#include <optional>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/rolling_stock.h"
#include "meetpass/v1/timetable.pb.h"

namespace meetpass::importing {

struct Extras {
  std::vector<Coupling> couplings;
  std::vector<Turnaround> turnarounds;
  // To which a late train can cut any stop. Without it, none makes up time.
  std::optional<rail::Seconds> least_dwell;
};

// The timetable's own safety times are the least of any segment, and the others state theirs.
v1::Timetable Assemble(const Draft& draft, const Inference& inference, const Extras& extras);

}  // namespace meetpass::importing
