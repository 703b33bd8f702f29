#pragma once

#include <absl/time/civil_time.h>

#include <optional>
#include <string>
#include <vector>

#include "solver/rail/clock_time.h"

namespace meetpass::importing::sheet {

struct Request {
  std::optional<absl::CivilDay> date;
  std::vector<std::string> sheets;   // Of a workbook. If none, all that are not hidden.
  std::vector<std::string> skipped;  // Trains to leave out.
  // A train that starts before this time runs after midnight, at the end of the day. If it is not
  // given, only those do that follow the evening's trains in a grid.
  std::optional<rail::Seconds> day_starts;
};

}  // namespace meetpass::importing::sheet
